// C types, as debugging information describes them and as a programmer writes them.
import { ATTRIBUTE, TAG } from '../dwarf.ts';
import { ByteReader, unlessDamaged } from './byte-reader.ts';
import type { Entry } from './entries.ts';

export interface Member {
  /** Empty for an anonymous struct or union. */
  readonly name: string;
  readonly type: CType;
  readonly offset: number;
  /** For a bit-field: its width, and its lowest bit within the byte at `offset`. */
  readonly bits?: { readonly width: number; readonly shift: number };
}

/** What a type refers to is given by a function where types can refer to themselves. */
type Shape =
  | { kind: 'void' | 'boolean' | 'float' }
  | { kind: 'integer'; signed: boolean; isCharacter: boolean }
  | { kind: 'enum'; signed: boolean; enumerators: readonly { name: string; value: number }[] }
  | { kind: 'pointer'; target: () => CType }
  | { kind: 'array'; element: CType; count: number | undefined }
  | { kind: 'record'; members: () => readonly Member[] }
  | { kind: 'function'; result: () => CType; parameters: () => readonly CType[] };

/** A typedef has the shape of what it stands for. Pointers, arrays and functions have no name of their own. */
export type CType = Readonly<Shape & { size: number; name?: string; qualifiers?: string }>;

const VOID: CType = { kind: 'void', size: 1, name: 'void' };
const ENCODING = { boolean: 2, float: 4, signed: 5, signedCharacter: 6, unsignedCharacter: 8 };
const QUALIFIERS = new Map<number, string>([
  [TAG.constType, 'const'],
  [TAG.volatileType, 'volatile'],
  [TAG.restrictType, 'restrict'],
  [TAG.atomicType, '_Atomic'],
]);
const MAX_DEPTH = 40;
const MAX_SCALAR_SIZE = 16;

export const pointerTo = (target: CType): CType => ({ kind: 'pointer', size: 4, target: () => target });

/** Works out a variable-length array's bound, from an expression or from the variable that holds it. */
export type FindBound = (bound: Uint8Array | Entry | undefined) => number | undefined;

/** The type of a variable or member, or the one that a type is made from. */
export const typeOf = (entry: Entry, findBound?: FindBound, depth: number = 0): CType =>
  describeType(entry.reference(ATTRIBUTE.type), findBound, depth + 1);

export function describeType(entry: Entry | undefined, findBound?: FindBound, depth: number = 0): CType {
  if (!entry || depth > MAX_DEPTH) return VOID;
  const { tag, name } = entry;
  const size = Math.max(0, entry.number(ATTRIBUTE.byteSize) ?? 0);
  const childrenOf = (wanted: number): Entry[] => entry.children.filter((child) => child.tag === wanted);
  if (QUALIFIERS.has(tag)) {
    const inner = typeOf(entry, findBound, depth);
    return inner.kind === 'array'
      ? inner
      : { ...inner, qualifiers: `${QUALIFIERS.get(tag)} ${inner.qualifiers ?? ''}` };
  }
  switch (tag) {
    case TAG.baseType:
      return size > MAX_SCALAR_SIZE ? VOID : { ...baseShape(entry.number(ATTRIBUTE.encoding)), size, name };
    case TAG.typedef:
      return { ...typeOf(entry, findBound, depth), name, qualifiers: undefined };
    case TAG.pointerType:
      return { kind: 'pointer', size: 4, target: () => typeOf(entry, findBound) };
    case TAG.structureType:
    case TAG.unionType: {
      const keyword = tag === TAG.unionType ? 'union' : 'struct';
      return {
        kind: 'record',
        size,
        name: `${keyword} ${name ?? '{...}'}`,
        members: () => childrenOf(TAG.member).map(describeMember),
      };
    }
    case TAG.enumerationType: {
      const enumerators = childrenOf(TAG.enumerator).map((child) => ({
        name: child.name ?? '?',
        value: Number(child.get(ATTRIBUTE.constValue)),
      }));
      const signed = enumerators.some(({ value }) => value < 0);
      return { kind: 'enum', size: Math.min(size || 4, 8), name: `enum ${name ?? '{...}'}`, signed, enumerators };
    }
    case TAG.arrayType:
      return childrenOf(TAG.subrangeType)
        .slice(0, MAX_DEPTH)
        .reduceRight<CType>(
          (element, range) => {
            const count = countOf(range, findBound);
            return { kind: 'array', size: element.size * (count ?? 0), element, count };
          },
          typeOf(entry, findBound, depth),
        );
    case TAG.subroutineType:
    case TAG.subprogram:
      return {
        kind: 'function',
        size: 1,
        result: () => typeOf(entry),
        parameters: () => childrenOf(TAG.formalParameter).map((child) => typeOf(child)),
      };
    default:
      return VOID;
  }
}

function countOf(range: Entry, findBound: FindBound | undefined): number | undefined {
  const [count, last] = [ATTRIBUTE.count, ATTRIBUTE.upperBound].map((attribute) => {
    const bound = range.get(attribute);
    if (bound instanceof Uint8Array) return findBound?.(bound);
    return range.refersToBound ? findBound?.(range.reference(attribute)) : range.number(attribute);
  });
  return count ?? (last === undefined ? undefined : (last + 1) >>> 0);
}

function baseShape(encoding: number | undefined): Shape {
  if (encoding === ENCODING.boolean) return { kind: 'boolean' };
  if (encoding === ENCODING.float) return { kind: 'float' };
  const isCharacter = encoding === ENCODING.signedCharacter || encoding === ENCODING.unsignedCharacter;
  return {
    kind: 'integer',
    signed: encoding === ENCODING.signed || encoding === ENCODING.signedCharacter,
    isCharacter,
  };
}

function describeMember(entry: Entry): Member {
  const [name, type] = [entry.name ?? '', typeOf(entry)];
  const location = entry.get(ATTRIBUTE.dataMemberLocation) ?? 0;
  // DWARF 2 wraps the offset in an expression that adds it.
  const offset =
    location instanceof Uint8Array
      ? (unlessDamaged(() => new ByteReader(location, 1).uleb()) ?? 0)
      : Number(location) || 0;
  const width = entry.number(ATTRIBUTE.bitSize);
  if (width === undefined || width < 1 || width > 64) return { name, type, offset };
  // Before DWARF 4, bits were counted down from the top of a storage unit.
  const top = 8 * (offset + (entry.number(ATTRIBUTE.byteSize) ?? type.size));
  const lowest = entry.number(ATTRIBUTE.dataBitOffset) ?? top - (entry.number(ATTRIBUTE.bitOffset) ?? 0) - width;
  return { name, type, offset: Math.floor(lowest / 8), bits: { width, shift: lowest & 7 } };
}

/** As in a cast: `const char *`, `int (*)[4]`. */
export function typeName(type: CType): string {
  let budget = 4 * MAX_DEPTH;
  function spell(part: CType, declarator: string): string {
    const { name, qualifiers = '' } = part;
    if (--budget < 0) return '...';
    if (name === undefined) {
      const grouped = declarator.startsWith('*') ? `(${declarator})` : declarator;
      if (part.kind === 'pointer') return spell(part.target(), `*${qualifiers}${declarator}`.trimEnd());
      if (part.kind === 'array') return spell(part.element, `${grouped}[${part.count ?? ''}]`);
      if (part.kind === 'function') {
        const parameters = part.parameters().map((parameter) => spell(parameter, ''));
        return spell(part.result(), `${grouped}(${parameters.join(', ') || 'void'})`);
      }
    }
    return `${qualifiers}${name ?? '?'} ${declarator}`.trimEnd();
  }
  return spell(type, '');
}

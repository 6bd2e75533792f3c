// Describes types in DWARF. Each is written once, after whatever first refers to it.

import type { Output } from '../emit/output.ts';
import type { Procedure } from '../ir/ir.ts';
import { isBool, UNSIGNED, type Composite, type IntegerType, type Type } from '../types/types.ts';
import { reference, signedNumber, type Encoded, type Entries } from './entries.ts';
import { contentsOf } from './locations.ts';

const ENCODING = { boolean: 2, floating: 4, signed: 5, signedChar: 6, unsigned: 7, unsignedChar: 8 };

export class TypeEntries {
  private readonly known = new Map<unknown, { label: string; write: () => void }>();

  constructor(
    private readonly out: Output,
    private readonly entries: Entries,
    private readonly lengths: Procedure['lengths'],
  ) {}

  /** Nothing stands for void. */
  refer(type: Type): Encoded | undefined {
    const label = this.labelOf(type);
    return label === undefined ? undefined : reference(label);
  }

  writeAll(): void {
    // Writing one may add more, which the loop then reaches.
    for (const { label, write } of this.known.values()) {
      this.out.label(label);
      write();
    }
  }

  private once(identity: unknown, write: () => void): string {
    if (!this.known.has(identity)) this.known.set(identity, { label: this.out.newLabel(), write });
    return this.known.get(identity)!.label;
  }

  private labelOf(type: Type): string | undefined {
    const { entries } = this;
    const { alias } = type;
    const wrapping = (tag: 'constType' | 'volatileType' | 'pointerType', inner: Type): string =>
      this.once(`${tag} ${this.labelOf(inner)}`, () =>
        entries.add(tag, { byteSize: tag === 'pointerType' && 4, type: this.refer(inner) }),
      );
    if (type.isConst && !alias?.type.isConst) return wrapping('constType', { ...type, isConst: false });
    if (type.isVolatile && !alias?.type.isVolatile) return wrapping('volatileType', { ...type, isVolatile: false });
    if (alias)
      return this.once(alias, () => entries.add('typedef', { name: alias.name, type: this.refer(alias.type) }));
    switch (type.kind) {
      case 'void':
        return undefined;
      case 'integer':
        return this.once(type.enumeration ?? type.name, () => this.writeInteger(type));
      case 'floating':
        return this.once(type.name, () =>
          entries.add('baseType', { name: type.name, byteSize: type.size, encoding: ENCODING.floating }),
        );
      case 'pointer':
        return wrapping('pointerType', type.target);
      case 'composite':
        return this.once(type.composite, () => this.writeComposite(type.composite));
      case 'array': {
        const note = type.variableLength && this.lengths.get(type.variableLength)?.note;
        return this.once(note ? type : `${this.labelOf(type.element)}[${type.length}]`, () =>
          entries.add('arrayType', { type: this.refer(type.element) }, () =>
            entries.add('subrangeType', { type: this.refer(UNSIGNED), count: note ? contentsOf(note) : type.length }),
          ),
        );
      }
      case 'function':
        return this.once(type, () =>
          entries.add(
            'subroutineType',
            { prototyped: type.parameters !== undefined, type: this.refer(type.result) },
            () => {
              for (const each of type.parameters ?? []) entries.add('formalParameter', { type: this.refer(each) });
              if (type.variadic) entries.add('unspecifiedParameters', {});
            },
          ),
        );
    }
  }

  private writeInteger(type: IntegerType): void {
    const { name, size, signed, enumeration } = type;
    const kind = isBool(type) ? 'boolean' : (`${signed ? 'signed' : 'unsigned'}${size === 1 ? 'Char' : ''}` as const);
    if (!enumeration) return this.entries.add('baseType', { name, byteSize: size, encoding: ENCODING[kind] });
    const attributes = {
      name: enumeration.tag,
      byteSize: size,
      type: this.refer({ kind: 'integer', name, size, signed, rank: type.rank }),
    };
    this.entries.add('enumerationType', attributes, () => {
      for (const [name, value] of enumeration.values)
        this.entries.add('enumerator', { name, constValue: signedNumber(value) });
    });
  }

  private writeComposite(composite: Composite): void {
    const { keyword, tag: name, layout } = composite;
    const tag = keyword === 'struct' ? 'structureType' : 'unionType';
    if (!layout) return this.entries.add(tag, { name, declaration: true });
    this.entries.add(tag, { name, byteSize: layout.size }, () => {
      for (const { name, type, offset, bits } of layout.members) {
        const place = bits ? { bitSize: bits.width, dataBitOffset: bits.start } : { dataMemberLocation: offset };
        this.entries.add('member', { name, type: this.refer(type), ...place });
      }
    });
  }
}

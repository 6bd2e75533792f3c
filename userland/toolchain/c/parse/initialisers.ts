// Initialisers, with designators and elided braces. The result is a flat list of values and their offsets.

import { assignable, constant, requireComplete } from '../check/conversions.ts';
import { findMember } from '../check/lvalues.ts';
import type { Expression, InitialValue } from '../check/tree.ts';
import { fail, type Token } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { compatible } from '../types/compatible.ts';
import { describe } from '../types/describe.ts';
import { membersOf } from '../types/layout.ts';
import { arrayOf, isScalar, lacksLength, sizeOf, type ArrayType, type Type } from '../types/types.ts';
import { assignment, integerConstant } from './expressions.ts';
import { InitialValues, type Part } from './initial-values.ts';
import type { Parser } from './parser.ts';

/** An aggregate that is being filled, and which of its parts is next. */
interface Level extends Part {
  index: number;
}

/** GNU C's `[first ... last]`, at one of the levels. */
interface Span {
  readonly depth: number;
  readonly last: number;
}

/**
 * The type comes back with its length, if the initialiser decides that, and `size` counts a flexible array member too.
 * `receiver` names the object in messages.
 */
export function initialiser(
  parser: Parser,
  type: Type,
  receiver: string,
  isStatic: boolean,
): { type: Type; values: InitialValue[]; size: number } {
  const at = parser.next;
  if (type.kind !== 'array') requireComplete(type, at);
  const reader = new Reader(parser, type, isScalar(type) || !parser.sees('{') ? receiver : `this part of ${receiver}`);
  const outer = parser.inStaticInitialiser;
  parser.inStaticInitialiser = isStatic;
  reader.read();
  parser.inStaticInitialiser = outer;
  const { values, length, extent } = reader;
  if (type.kind === 'array' && lacksLength(type)) type = arrayOf(type.element, length, at);
  if (extent > sizeOf(type) && !isStatic) fail(at, 'only a static object can initialise its flexible array member');
  if (extent > LIMITS.objectSize) fail(at, 'an object must be under 2 GiB');
  return { type, values: values.all, size: Math.max(extent, sizeOf(type)) };
}

const isUnion = (type: Type): boolean => type.kind === 'composite' && type.composite.keyword === 'union';
const partCount = (type: Type): number => (type.kind === 'array' ? (type.length ?? Infinity) : membersOf(type).length);

/** The characters, if `value` is a string literal that can fill this array. */
function stringFor(type: Type, value: Expression): readonly number[] | undefined {
  if (type.kind !== 'array' || value.type.kind !== 'array' || value.kind !== 'entity') return undefined;
  const fits = type.element.kind === 'integer' && type.element.size === sizeOf(value.type.element);
  return fits ? value.entity.units : undefined;
}

class Reader {
  readonly values = new InitialValues();
  /** How many elements of the outermost array were reached. */
  length = 0;
  /** Where the last element ends that was reached in an array without a length. */
  extent = 0;
  /** The member that each union holds so far. */
  private readonly unions = new Map<string, number>();

  constructor(
    private readonly parser: Parser,
    private readonly whole: Type,
    private readonly receiver: string,
  ) {}

  read(): void {
    const part = { type: this.whole, offset: 0 };
    if (this.parser.sees('{')) return this.braced(part);
    const value = assignment(this.parser);
    if (part.type.kind === 'array' && !stringFor(part.type, value))
      fail(value.at, `${describe(part.type)} is an array, so it is initialised with a list in braces`);
    this.give(part, value);
  }

  private braced(part: Part): void {
    const { parser } = this;
    const open = parser.take();
    parser.depth.enter(open);
    this.values.forget(part);
    const levels: Level[] = [{ ...part, index: 0 }];
    if (isScalar(part.type)) {
      if (parser.sees('{')) this.braced(part);
      else this.give(part, parser.sees('}') ? constant(0, part.type, open) : assignment(parser));
      if (parser.accept(',') && !parser.sees('}')) fail(parser.next, `too many values for ${describe(part.type)}`);
    } else {
      while (!parser.sees('}') && this.item(levels) && parser.accept(','));
    }
    parser.depth.leave(parser.expect('}'));
  }

  /** Reads one item of a list. False if that must be the last. */
  private item(levels: Level[]): boolean {
    const { parser } = this;
    const at = parser.next;
    const designated = parser.sees('.') || parser.sees('[');
    const spans = designated ? this.designate(levels) : [];
    while (levels.at(-1)!.index >= partCount(levels.at(-1)!.type)) {
      if (levels.length === 1) fail(at, `too many values for ${describe(levels[0].type)}`);
      levels.pop();
      advance(levels.at(-1)!);
    }
    if (parser.sees('{')) {
      this.braced(this.current(levels, at));
    } else {
      const value = assignment(parser);
      if (!designated && levels[0].index === 0 && stringFor(levels[0].type, value)) {
        this.give(levels[0], value);
        parser.accept(',');
        return false;
      }
      let part = this.current(levels, at);
      while (
        !isScalar(part.type) &&
        !stringFor(part.type, value) &&
        !(part.type.kind === 'composite' && compatible(part.type, value.type, true))
      ) {
        if (partCount(part.type) === 0) fail(at, `too many values for ${describe(part.type)}`);
        levels.push({ ...part, index: 0 });
        part = this.current(levels, at);
      }
      this.give(part, value);
    }
    if (spans.length > 0) this.repeat(levels, spans, at);
    advance(levels.at(-1)!);
    return true;
  }

  /** Gives the other elements of each span what its first was given, and moves on to its last. */
  private repeat(levels: Level[], spans: readonly Span[], at: Token): void {
    const part = this.current(levels, at);
    const perCopy = Math.max(1, this.values.inside(part).length);
    let distances = [0];
    for (const { depth, last } of spans) {
      const level = levels[depth];
      const [steps, stride] = [last - level.index, sizeOf((level.type as ArrayType).element)];
      if (this.values.all.length + perCopy * distances.length * (steps + 1) > LIMITS.tokens)
        fail(at, `an initialiser has at most ${LIMITS.tokens} values`);
      distances = distances.flatMap((start) => Array.from({ length: steps + 1 }, (_, step) => start + step * stride));
      level.index = last;
      for (const inner of levels.slice(depth + 1)) Object.assign(inner, { offset: inner.offset + steps * stride });
      // That notes how far an array without a length now reaches.
      this.current(levels.slice(0, depth + 1), at);
    }
    this.values.copy(part, distances.slice(1));
  }

  private designate(levels: Level[]): Span[] {
    const spans: Span[] = [];
    const { parser } = this;
    levels.length = 1;
    let descend = false;
    const enter = (at: Token): Level => {
      if (descend) levels.push({ ...this.current(levels, at), index: 0 });
      descend = true;
      return levels.at(-1)!;
    };
    for (let at; (at = parser.accept('.') ?? parser.accept('['));) {
      let level = enter(at);
      if (at.text === '.') {
        for (const [depth, member] of findMember(level.type, parser.name()).entries()) {
          if (depth > 0) level = enter(at);
          level.index = membersOf(level.type).indexOf(member);
        }
      } else {
        if (level.type.kind !== 'array') fail(at, `${describe(level.type)} is not an array`);
        level.index = Number(integerConstant(parser, 'an index in an initialiser'));
        const last = parser.accept('...') ? Number(integerConstant(parser, 'an index in an initialiser')) : level.index;
        if (last < level.index) fail(at, 'this range is empty');
        if (last > level.index) spans.push({ depth: levels.length - 1, last });
        if (level.index < 0 || last >= partCount(level.type)) fail(at, 'this index is outside the array');
        parser.expect(']');
      }
    }
    parser.expect('=');
    return spans;
  }

  private current(levels: readonly Level[], at: Token): Part {
    const level = levels.at(-1)!;
    const { type, offset, index } = level;
    if (type.kind === 'array') {
      if (type === this.whole) this.length = Math.max(this.length, index + 1);
      if (lacksLength(type)) this.extent = Math.max(this.extent, offset + (index + 1) * sizeOf(type.element));
      return { type: type.element, offset: offset + index * sizeOf(type.element) };
    }
    if (type.kind === 'composite' && isUnion(type)) {
      const key = `${offset} ${type.composite.layout!.depth}`;
      if ((this.unions.get(key) ?? index) !== index) this.values.forget(level);
      this.unions.set(key, index);
    }
    const member = membersOf(type)[index];
    if (lacksLength(member.type) && type !== this.whole)
      fail(at, 'a flexible array member cannot be initialised inside another object');
    return { type: member.type, offset: offset + member.offset, bits: member.bits };
  }

  private give(part: Part, value: Expression): void {
    const { type, offset, bits } = part;
    const units = stringFor(type, value);
    if (!isScalar(type)) this.values.forget(part);
    if (!units) return this.values.add({ offset, bits, value: assignable(value, type, this.receiver) });
    const { element, length = units.length } = type as ArrayType;
    if (units.length - 1 > length) fail(value.at, `this string is too long for ${describe(type)}`);
    if (type === this.whole) this.length = length;
    if (lacksLength(type)) this.extent = Math.max(this.extent, offset + length * sizeOf(element));
    for (const [index, unit] of units.slice(0, length).entries())
      this.values.add({ offset: offset + index * sizeOf(element), value: constant(unit, element, value.at) });
  }
}

function advance(level: Level): void {
  level.index = isUnion(level.type) ? Infinity : level.index + 1;
}

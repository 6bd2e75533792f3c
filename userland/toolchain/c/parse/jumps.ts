// Labels, cases, and the statements that jump.

import { addressOf, assignable, convert, decayed } from '../check/conversions.ts';
import type { Case, Expression, Statement, StatementOf } from '../check/tree.ts';
import { fail, objectTo, whereIs, type Token } from '../lex/token.ts';
import { describe } from '../types/describe.ts';
import { pointerTo, qualified, VOID, wrap } from '../types/types.ts';
import { expression, integerConstant } from './expressions.ts';
import type { OpenFunction, Parser } from './parser.ts';

function namedLabel(parser: Parser, at: Token, defines: boolean): StatementOf<'label' | 'goto'> {
  const { labels } = parser.function ?? fail(at, 'a label belongs inside a function');
  const key = parser.surroundings.localLabels.findLast(({ text }) => text === at.text) ?? at.text;
  if (!labels.has(key)) labels.set(key, { label: parser.newLabel(), jumps: [] });
  const entry = labels.get(key)!;
  const use = { at, surroundings: parser.surroundings };
  if (!defines) entry.jumps.push(use);
  else if (entry.definition) fail(at, `the label '${at.text}' is already defined at ${whereIs(entry.definition.at)}`);
  else [entry.definition, entry.label.arrays] = [use, use.surroundings.arrays.length];
  return { kind: defines ? 'label' : 'goto', at, label: entry.label };
}

/** Reads the name in GNU C's `&&name`. */
export function labelAddress(parser: Parser, at: Token): Expression {
  const { label } = namedLabel(parser, parser.name(), false);
  const entity = (label.address ??= Object.assign(parser.linkage.unlinked('', VOID, at), { allocated: false }));
  return addressOf({ kind: 'entity', type: VOID, at, entity }, pointerTo(VOID), at);
}

/** Reads `__label__ a, b;`, if that is next. */
export function localLabels(parser: Parser): boolean {
  if (!parser.accept('__label__')) return false;
  const localLabels = [...parser.surroundings.localLabels, ...parser.commaSeparated(() => parser.name())];
  parser.surroundings = { ...parser.surroundings, localLabels };
  parser.expect(';');
  return true;
}

/** Reads `name:`, `case 1:` or `default:`, if one is next. */
export function optionalLabel(parser: Parser): Statement | undefined {
  if (parser.seesName() && parser.peek(1).text === ':') {
    const label = namedLabel(parser, parser.take(), true);
    parser.take();
    return label;
  }
  const at = parser.accept('case') ?? parser.accept('default');
  if (!at) return undefined;
  const open = parser.surroundings.switch ?? fail(at, `'${at.text}' is not inside a switch`);
  const label = parser.newLabel();
  if (label.arrays > open.exit.arrays) failOnEntering(at, parser.surroundings.arrays.at(-1)!);
  if (at.text === 'default') {
    if (open.otherwise) fail(at, "this switch already has a 'default'");
    open.otherwise = label;
  } else {
    const low = wrap(integerConstant(parser, 'a case'), open.type);
    const high = parser.accept('...') ? wrap(integerConstant(parser, 'a case'), open.type) : low;
    if (high < low) fail(at, 'this range of cases is empty');
    open.cases.push({ low, high, label, at });
  }
  parser.expect(':');
  return { kind: 'label', at, label };
}

export function sortedCases(cases: readonly Case[]): Case[] {
  const sorted = cases.toSorted((a, b) => Number(a.low - b.low));
  sorted.forEach(({ low, at }, index) => {
    const before = sorted[index - 1];
    if (before && before.high >= low) fail(at, `the case ${low} is also handled at ${whereIs(before.at)}`);
  });
  return sorted;
}

/** Reads what follows goto, break, continue or return, up to the semicolon. */
export function jump(parser: Parser, at: Token): Statement {
  if (at.text === 'return') return returnStatement(parser, at);
  if (at.text === 'goto' && parser.accept('*')) {
    const value = assignable(expression(parser), pointerTo(qualified(VOID, { isConst: true })), "a goto's target");
    return { kind: 'computedGoto', at, value };
  }
  if (at.text === 'goto') return namedLabel(parser, parser.name(), false);
  const { exit, next } = parser.surroundings;
  const label = at.text === 'break' ? exit : next;
  if (!label) fail(at, `'${at.text}' is not inside a loop${at.text === 'break' ? ' or a switch' : ''}`);
  return { kind: 'goto', at, label };
}

function returnStatement(parser: Parser, at: Token): Statement {
  const { entity, type } = parser.function!;
  const value = parser.sees(';') || parser.sees('}') ? undefined : decayed(expression(parser));
  if (type.result.kind === 'void') {
    if (value && value.type.kind !== 'void')
      objectTo(at, `'${entity.name}' is declared 'void', so it cannot return a value`);
    return { kind: 'return', at, value: value && convert(value, VOID) };
  }
  if (!value) objectTo(at, `'${entity.name}' must return a value of type ${describe(type.result)}`);
  return { kind: 'return', at, value: value && assignable(value, type.result, `the result of '${entity.name}'`) };
}

function failOnEntering(at: Token, array: Token): never {
  fail(at, `a jump cannot pass the declaration of the variable-length array '${array.text}' at ${whereIs(array)}`);
}

/** At the end of a function, when all its labels are known. */
export function checkJumps({ labels }: OpenFunction): void {
  for (const { definition, jumps } of labels.values()) {
    for (const { at, surroundings } of jumps) {
      if (!definition) fail(at, `there is no label '${at.text}' in this function`);
      const { enclosures, arrays } = definition.surroundings;
      if (!enclosures.every((each) => surroundings.enclosures.includes(each)))
        fail(at, 'a goto cannot enter a statement expression');
      for (const array of arrays) if (!surroundings.arrays.includes(array)) failOnEntering(at, array);
    }
  }
}

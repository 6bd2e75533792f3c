// GNU attributes and _Alignas. An attribute is honoured, known to be harmless, or refused.

import { fail, unsupported } from '../lex/token.ts';
import { LIMITS } from '../limits.ts';
import { alignmentOf } from '../types/types.ts';
import { typeName } from './declarators.ts';
import { integerConstant } from './expressions.ts';
import type { Parser } from './parser.ts';
import { plainString } from './primary.ts';

export interface Attributes {
  alignment?: number;
  packed?: boolean;
  section?: string;
  weak?: boolean;
  used?: boolean;
  noreturn?: boolean;
  excuse?: string;
  /** Its priority, if it runs before main or after it. */
  runsFirst?: number;
  runsLast?: number;
}

const HARMLESS = new Set(
  `access alloc_align alloc_size always_inline artificial assume_aligned cdecl cold const deprecated externally_visible
  fallthrough fastcall flatten format format_arg gnu_inline hot leaf malloc may_alias maybe_unused no_icf
  no_instrument_function no_sanitize no_sanitize_address no_stack_protector noclone noinline noipa nonnull nonstring
  nothrow optimize pure regparm returns_nonnull returns_twice sentinel stdcall unused visibility warn_unused_result warning`.split(
    /\s+/,
  ),
);
const LOWEST_PRIORITY = 65535;
const LARGEST_NATURAL_ALIGNMENT = 16;

/** Adds any attributes that come next to `into`. */
export function attributes<T extends Attributes>(parser: Parser, into: T): T {
  while (parser.accept('__attribute__'))
    parser.parenthesised(() => parser.parenthesised(() => parser.commaSeparated(() => attribute(parser, into))));
  return into;
}

/** Whether a type comes after the next token and any attributes, or the parenthesis closes. */
export function startsParameters(parser: Parser): boolean {
  const { position } = parser;
  parser.take();
  attributes(parser, {});
  const answer = parser.seesType() || parser.sees(')');
  parser.position = position;
  return answer;
}

function attribute(parser: Parser, into: Attributes): void {
  if (parser.next.kind !== 'name') return;
  const token = parser.take();
  const name = token.text.replace(/^__(.*)__$/, '$1');
  if (name === 'packed' || name === 'weak' || name === 'used' || name === 'noreturn') {
    into[name] = true;
  } else if (name === 'aligned') {
    if (parser.sees('(')) alignAs(parser, into);
    else into.alignment = Math.max(into.alignment ?? 1, LARGEST_NATURAL_ALIGNMENT);
  } else if (name === 'constructor' || name === 'destructor') {
    const priority = parser.sees('(')
      ? parser.parenthesised(() => integerConstant(parser, 'a priority'))
      : LOWEST_PRIORITY;
    into[name === 'constructor' ? 'runsFirst' : 'runsLast'] = Number(priority);
  } else if (name === 'error') {
    into.excuse = parser.parenthesised(() => plainString(parser));
  } else if (name === 'section') {
    into.section = parser.parenthesised(() => plainString(parser));
    if (!/^[\w.]+$/.test(into.section)) fail(token, "a section's name has only letters, digits, '_' and '.'");
  } else if (!HARMLESS.has(name)) {
    unsupported(token, `the attribute '${name}'`);
  } else if (parser.accept('(')) {
    for (let depth = 1; depth > 0;) {
      const { text } = parser.take();
      depth += Number(text === '(') - Number(text === ')');
    }
  }
}

/** Reads `(number)` or `(type)`. */
export function alignAs(parser: Parser, into: Attributes): void {
  const at = parser.peek(1);
  const alignment = parser.parenthesised(() =>
    parser.seesType() ? alignmentOf(typeName(parser)) : Number(integerConstant(parser, 'an alignment')),
  );
  if (alignment < 0 || alignment > LIMITS.alignment || alignment & (alignment - 1))
    fail(at, `an alignment must be a power of two, up to ${LIMITS.alignment}`);
  into.alignment = Math.max(into.alignment ?? 1, alignment);
}

// The sandbox is built on ses, which refuses some valid JavaScript. These rewrites keep the meaning, and avoid that.

import { type Program, type Token, tokTypes } from 'acorn';
import { simple } from 'acorn-walk';
import MagicString from 'magic-string';
import { NAMES } from './names.ts';
import { parseScript } from './syntax.ts';

/** ses has no parser, so it refuses these even in a string. They could open an HTML comment, an import or an eval. */
const CENSORED = /<!--|-->|\bimport\s*(?:\(|\/[/*])|\beval\s*\(/;
/** One character of each. No letter here begins an escape sequence. */
const TO_ESCAPE = /(?<=<)!(?=--)|(?<=--)>|(?<=\bi)m(?=port)|(?<=\be)v(?=al)/g;

const escaped = (text: string): string =>
  text.replace(TO_ESCAPE, (character) => `\\u00${character.charCodeAt(0).toString(16)}`);

function escapeCensoredText(tree: Program, tokens: readonly Token[], text: MagicString): void {
  const code = text.original;
  const literal = (value: unknown): string => escaped(JSON.stringify(value));
  for (const { type, start, end } of tokens) {
    const token = code.slice(start, end);
    if (type !== tokTypes.regexp && escaped(token) !== token) text.update(start, end, escaped(token));
  }
  // An escape would show in a regular expression's `source`, and in the `raw` text that a tag gets.
  simple(tree, {
    Literal({ regex, start, end }) {
      if (!regex || !CENSORED.test(code.slice(start, end))) return;
      text.update(start, end, `(new ${NAMES.runtime}.RegExp(${literal(regex.pattern)}, '${regex.flags}'))`);
    },
    TaggedTemplateExpression({ quasi: { quasis, start } }) {
      const [cooked, raw] = [quasis.map(({ value }) => value.cooked), quasis.map(({ value }) => value.raw)];
      if (raw.every((piece) => escaped(piece) === piece)) return;
      for (const [index, piece] of quasis.entries()) {
        const strings = index === 0 ? `(${NAMES.runtime}.template(${start}, ${literal(cooked)}, ${literal(raw)})` : '';
        const lineBreaks = piece.value.raw.replace(/.+/g, '');
        text.update(piece.start - 1, piece.end + (piece.tail ? 1 : 2), strings + lineBreaks + (piece.tail ? ')' : ','));
      }
    },
  });
}

const BUILT_IN_METHODS = new Set(
  [Array, Map, Set, WeakMap, WeakSet, Function, RegExp, Promise].flatMap(({ prototype }) =>
    Object.getOwnPropertyNames(prototype).filter((name) => !['length', 'name', 'size'].includes(name)),
  ),
);

/**
 * ses freezes the built-in prototypes, and JavaScript then refuses `map.get = ...` on an object that inherits `get`.
 * ses itself mends that for the properties of Object and of the errors. This mends it for the collections and the rest.
 */
function allowOverrides(tree: Program, text: MagicString): void {
  simple(tree, {
    AssignmentExpression({ left }) {
      if (left.type !== 'MemberExpression' || left.object.type === 'Super') return;
      const { object, property, computed } = left;
      const key =
        property.type === 'Literal' ? property.value : !computed && property.type === 'Identifier' && property.name;
      if (typeof key !== 'string' || !BUILT_IN_METHODS.has(key)) return;
      text.prependRight(object.start, `${NAMES.runtime}.overridable((`).appendLeft(object.end, `), '${key}')`);
    },
  });
}

/** `code` has no comments, and no `import()` that is really one. Most code needs no change, and is not parsed. */
export function adaptToSes(code: string): string {
  const assigned = Array.from(code.matchAll(/[.'"](\w+)['"\]\s?|&]*=(?!=)/g), ([, name]) => name);
  if (!CENSORED.test(code) && !assigned.some((name) => BUILT_IN_METHODS.has(name))) return code;
  const tokens: Token[] = [];
  const [tree, text] = [parseScript(code, { onToken: tokens }), new MagicString(code)];
  escapeCensoredText(tree, tokens, text);
  allowOverrides(tree, text);
  return text.toString();
}

// Makes a starter from the real kernel, by taking out the functions that a lab names. The kernel needs no markers.

import { UserError } from '../../common/user-error.ts';
import { closingBracket, type Token, tokenise } from '../../simulation/kernel-code/tokens.ts';
import type { EditableFile } from './definition.ts';

/** Indexes of tokens: the name, and the braces of the body. */
interface Declaration {
  readonly name: number;
  readonly open: number;
  readonly close: number;
}

const BEFORE_A_NAME = new Set('{ } ; , * function private protected public static override get set'.split(' '));
const BEFORE_A_TYPE = new Set([':', '|', '&', '<', ',', '=>']);

/** The brace that opens the body, if what stands at `name` is declared there and not merely called. */
function bodyAfter(tokens: readonly Token[], name: number): number | undefined {
  const before = tokens[name - 1]?.text;
  if (before === 'class') return tokens.findIndex(({ text }, index) => index > name && text === '{');
  let at = name + 1;
  if (tokens[at]?.text === '<') while (at < tokens.length && tokens[at].text !== '(') at++;
  if (!BEFORE_A_NAME.has(before) || tokens[at]?.text !== '(') return undefined;
  at = closingBracket(tokens, at) + 1;
  if (tokens[at]?.text !== ':') return tokens[at]?.text === '{' ? at : undefined;
  for (; at < tokens.length && tokens[at].text !== ';'; at++) {
    if (tokens[at].text !== '{') continue;
    if (!BEFORE_A_TYPE.has(tokens[at - 1].text)) return at;
    at = closingBracket(tokens, at);
  }
  return undefined;
}

/** `dottedName` leads inwards through classes and functions: `PageTable.get`. */
function find(tokens: readonly Token[], dottedName: string, path: string): Declaration {
  let scope: Declaration = { name: -1, open: -1, close: tokens.length };
  for (const word of dottedName.split('.')) {
    const { open: from, close: to } = scope;
    const name = tokens.findIndex(
      ({ text }, at) => at > from && at < to && text === word && bodyAfter(tokens, at) !== undefined,
    );
    if (name < 0) throw new UserError(`${path} has no function or method called ${dottedName}`);
    const open = bodyAfter(tokens, name)!;
    scope = { name, open, close: closingBracket(tokens, open) };
  }
  return scope;
}

const startOfLine = (source: string, offset: number): number => source.lastIndexOf('\n', offset - 1) + 1;

/** Puts `lines` in the place of a function's body. Its signature and the comment above it stay. */
export function replaceBody(source: string, path: string, name: string, lines: readonly string[]): string {
  const tokens = tokenise(source);
  const declaration = find(tokens, name, path);
  const [indent] = /^ */.exec(source.slice(startOfLine(source, tokens[declaration.name].start)))!;
  const body = lines.map((line) => `${indent}  ${line}\n`).join('');
  return `${source.slice(0, tokens[declaration.open].end)}\n${body}${indent}${source.slice(tokens[declaration.close].start)}`;
}

/** Drops a function with the comment and the blank line above it. */
function drop(source: string, path: string, name: string): string {
  const tokens = tokenise(source);
  const declaration = find(tokens, name, path);
  const firstLine = startOfLine(source, tokens[declaration.name].start);
  const previous = tokens.findLast(({ end }) => end <= firstLine);
  return source.slice(0, previous?.end ?? 0) + source.slice(tokens[declaration.close].end);
}

export function takeOutParts(source: string, { path, parts = {}, helpers = [] }: EditableFile): string {
  for (const [name, hint] of Object.entries(parts)) {
    const comment = `TODO: ${hint}`.match(/\S.{0,105}(?=\s|$)/g)!.map((line) => `// ${line.trimEnd()}`);
    source = replaceBody(source, path, name, [...comment, `throw new Error('${name} is not written yet');`]);
  }
  return helpers.reduce((text, name) => drop(text, path, name), source);
}

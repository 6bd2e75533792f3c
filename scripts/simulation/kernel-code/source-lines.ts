// Moves a compiler's output back to the lines of its source. Stacks and the tracer then need no source map.

import { decode } from '@jridgewell/sourcemap-codec';
import { type Token, tokTypes } from 'acorn';
import { parseScript } from './syntax.ts';

/** A line break after one of these words would change what the code means. */
const NO_BREAK_AFTER = new Set(['return', 'throw', 'yield', 'break', 'continue', 'async']);
const TEMPLATE_TEXT = [tokTypes.template, tokTypes.invalidTemplate];
const LINE_BREAK = /\r\n?|[\n\u2028\u2029]/g;

/** The source's line, from 1, for each offset of `code` that the map has. `isMoved` names places to leave out. */
export function linesByOffset(
  code: string,
  mappings: string,
  isMoved: (line: number, column: number) => boolean,
): Map<number, number> {
  const starts = [0, ...Array.from(code.matchAll(LINE_BREAK), ({ index, 0: text }) => index + text.length)];
  const lines = new Map<number, number>();
  const seen = new Set<string>();
  for (const [row, segments] of decode(mappings).entries()) {
    for (const [at, , line = 0, column = 0] of segments) {
      // The compiler repeats some names, such as a namespace's at its end.
      const place = `${line}:${column}`;
      if (!seen.has(place) && !isMoved(line, column)) lines.set(starts[row] + at, line + 1);
      seen.add(place);
    }
  }
  return lines;
}

/** The longest run of tokens whose lines never go back. The rest is code that the compiler moved, such as a decorator. */
function inSourceOrder(tokens: readonly Token[], lines: ReadonlyMap<number, number>): Set<Token> {
  type Run = { token: Token; line: number; before: Run | undefined };
  // For each length, the run that ends on the earliest line.
  const best: Run[] = [];
  for (const token of tokens) {
    const line = lines.get(token.start);
    if (line === undefined) continue;
    const length = 1 + best.findLastIndex((run) => run.line <= line);
    best[length] = { token, line, before: best[length - 1] };
  }
  const longest = new Set<Token>();
  for (let run = best.at(-1); run; run = run.before) longest.add(run.token);
  return longest;
}

/** Also drops the comments. `code` must end each statement with a semicolon, as lines may be joined. */
export function onSourceLines(code: string, lines: ReadonlyMap<number, number>): string {
  const tokens: Token[] = [];
  parseScript(code, { onToken: tokens });
  const ordered = inSourceOrder(tokens, lines);
  let [result, line, previousText] = ['', 1, ''];
  for (const [index, token] of tokens.entries()) {
    const [text, previous] = [code.slice(token.start, token.end), tokens[index - 1]];
    const isInTemplate = TEMPLATE_TEXT.includes(token.type) || TEMPLATE_TEXT.includes(previous?.type);
    const isPostfix = token.type === tokTypes.incDec && token.start === previous?.end;
    const mayBreak = !isInTemplate && !isPostfix && !NO_BREAK_AFTER.has(previousText) && text !== '=>';
    const breaks = mayBreak && ordered.has(token) ? lines.get(token.start)! - line : 0;
    result += (breaks > 0 ? '\n'.repeat(breaks) : token.start > previous?.end ? ' ' : '') + text;
    line += Math.max(0, breaks) + (text.match(LINE_BREAK)?.length ?? 0);
    previousText = text;
  }
  return result;
}

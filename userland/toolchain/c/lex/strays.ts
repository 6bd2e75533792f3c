// Explains characters that are not C. Most come with code pasted from slides, PDFs and word processors.

import { fail, type Token } from './token.ts';

const LOOKALIKES: [characters: string, what: string, plain: string][] = [
  ['\u201c\u201d\u201e\u201f\u2033\u00ab\u00bb', 'a typographic quote', '"'],
  ['\u2018\u2019\u201a\u201b\u2032\u00b4`', 'a typographic quote', "'"],
  ['\u2010\u2011\u2012\u2013\u2014\u2212', 'a typographic dash', '-'],
  ['\u00d7\u2217', 'a multiplication sign', '*'],
  ['\u2264', 'a mathematical sign', '<='],
  ['\u2265', 'a mathematical sign', '>='],
  ['\u2260', 'a mathematical sign', '!='],
  ['\u2192', 'an arrow', '->'],
];

export function failOnStray(token: Token): never {
  const { text } = token;
  if (text === '"' || text === "'") {
    const rest = token.origin.text.slice(token.start).split('\n', 1)[0];
    const pasted = /[\u2018\u2019\u201c\u201d]/.exec(rest);
    fail(
      token,
      `missing closing ${text}${pasted ? `; ${pasted[0]} is a typographic quote, which does not count` : ''}`,
    );
  }
  const code = `U+${text.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}`;
  const lookalike = LOOKALIKES.find(([characters]) => characters.includes(text));
  if (lookalike) fail(token, `${text} (${code}) is ${lookalike[1]}; type a plain ${lookalike[2]} instead`);
  if (/\p{Zs}/u.test(text)) fail(token, `this is a special space (${code}); type an ordinary space instead`);
  if (/[\p{C}\p{Z}]/u.test(text)) fail(token, `there is an invisible character (${code}) here; delete it`);
  const plain = text.normalize('NFKC');
  if (plain !== text && /^[!-~]+$/.test(plain)) fail(token, `${text} (${code}) only looks like ${plain}; retype it`);
  fail(token, `stray '${text}' in the program`);
}

/** Throws the better error if the mistake at hand comes from a pasted character. */
export function checkForStrays(tokens: readonly Token[]): void {
  const stray = tokens.find((token) => token.kind === 'stray');
  if (stray) failOnStray(stray);
}

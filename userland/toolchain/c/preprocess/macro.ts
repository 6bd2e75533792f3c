// Macro definitions.

import { fail, type Token } from '../lex/token.ts';

export interface Macro {
  /** Absent for a macro without parentheses. */
  readonly parameters?: readonly string[];
  readonly variadic?: boolean;
  readonly body: readonly Token[];
  /** For the likes of __LINE__: gives the text that replaces a use. */
  readonly compute?: (at: Token) => string;
}

export type Macros = Map<string, Macro>;

export const spell = (tokens: readonly Token[]): string =>
  tokens.map((token, index) => (index > 0 && token.afterSpace ? ` ${token.text}` : token.text)).join('');

export const sameMacro = (a: Macro, b: Macro): boolean =>
  a.parameters?.join() === b.parameters?.join() && spell(a.body) === spell(b.body);

/** `rest` is what follows the name in a #define. */
export function defineMacro(name: Token, rest: readonly Token[]): Macro {
  const macro = rest[0]?.text === '(' && !rest[0].afterSpace ? withParameters(name, rest) : { body: rest };
  const { body, parameters }: Macro = macro;
  body.forEach((token, index) => {
    if (token.text === '##' && (index === 0 || index === body.length - 1))
      fail(token, "'##' needs something on both sides");
    if (token.text === '#' && parameters && !parameters.includes(body[index + 1]?.text))
      fail(token, "'#' must be followed by a parameter of the macro");
  });
  return macro;
}

function withParameters(name: Token, rest: readonly Token[]): Macro {
  const close = rest.findIndex((token) => token.text === ')');
  if (close < 0) fail(rest[0], `the parameters of the macro '${name.text}' have no closing ')'`);
  const parameters: string[] = [];
  let variadic = false;
  for (let at = 1; close > 1 && at <= close; at++) {
    const token = rest[at];
    if (token.kind !== 'name' && token.text !== '...') fail(token, "expected a parameter's name");
    if (parameters.includes(token.text)) fail(token, `there are two parameters called '${token.text}'`);
    parameters.push(token.kind === 'name' ? token.text : '__VA_ARGS__');
    if (token.kind === 'name') at++;
    variadic = rest[at].text === '...';
    if (variadic) at++;
    if (at < close && (variadic || rest[at].text !== ',')) fail(rest[at], "expected ',' or ')'");
  }
  return { parameters, variadic, body: rest.slice(close + 1) };
}

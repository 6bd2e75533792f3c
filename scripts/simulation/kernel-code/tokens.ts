// The tokens of a TypeScript file, from acorn's tokeniser. It loads far sooner than TypeScript's compiler does.

import { type Token as AcornToken, tokenizer, tokTypes } from 'acorn';

export interface Token {
  readonly kind: 'word' | 'literal' | 'mark';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** The fields that acorn leaves open to its plug-ins. */
type Tokenizer = ReturnType<typeof tokenizer> & { pos: number; start: number; exprAllowed: boolean };

const { backQuote, dollarBraceL, template, invalidTemplate, name, privateId, num, string, regexp, eof } = tokTypes;
/** In a type, `>>` and `>=` are two marks, so an operator is split. */
const MARK = /=>|\.\.\.|\+\+|--|[^]/g;
/** acorn takes long over each error, so the rest of a file with more of them is left out. */
const MOST_ERRORS = 200;

/** Goes on after a character that JavaScript lacks, such as a decorator's `@`, and after an unclosed string. */
function* acornTokens(source: string): Generator<AcornToken> {
  const reader = tokenizer(source, { ecmaVersion: 'latest', sourceType: 'module' }) as Tokenizer;
  for (let errors = 0; errors <= MOST_ERRORS;) {
    const followsValue = !reader.exprAllowed;
    try {
      const token = reader.getToken();
      if (token.type === eof) return;
      // After TypeScript's `x!`, a slash divides.
      if (followsValue && token.type === tokTypes.prefix) reader.exprAllowed = false;
      yield token;
    } catch {
      reader.pos = reader.start + 1;
      errors++;
    }
  }
}

/** Leaves out comments and layout. A piece of a template is one literal, with the marks on either side of it. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  const add = (kind: Token['kind'], start: number, end: number): unknown =>
    tokens.push({ kind, text: source.slice(start, end), start, end });
  let isInTemplate = false;
  for (const { type, start, end } of acornTokens(source)) {
    const isText = type === template || type === invalidTemplate;
    if (isText || (isInTemplate && (type === backQuote || type === dollarBraceL)))
      add('literal', tokens.pop()?.start ?? start, end);
    else if (type === name || type === privateId || type.keyword) add('word', start, end);
    else if (type === num || type === string || type === regexp) add('literal', start, end);
    else if (end - start === 1) add('mark', start, end);
    else
      for (const { index, 0: mark } of source.slice(start, end).matchAll(MARK))
        add('mark', start + index, start + index + mark.length);
    isInTemplate = isText;
  }
  return tokens;
}

export const opensBracket = ({ kind, text }: Token): boolean => kind === 'mark' && '([{'.includes(text);
export const closesBracket = ({ kind, text }: Token): boolean => kind === 'mark' && ')]}'.includes(text);

/** The index of the bracket that closes the one at `index`. */
export function closingBracket(tokens: readonly Token[], index: number): number {
  for (let depth = 0; index < tokens.length; index++) {
    if (opensBracket(tokens[index])) depth++;
    else if (closesBracket(tokens[index]) && --depth === 0) return index;
  }
  return tokens.length - 1;
}

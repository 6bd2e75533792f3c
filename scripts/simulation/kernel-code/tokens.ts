// Splits TypeScript or JavaScript into tokens: enough to find a function's body, a loop or a name.

export interface Token {
  readonly kind: 'word' | 'literal' | 'mark';
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// What is never closed is taken as far as it goes, or has a longest form, so that no text is scanned again and again.
const BLANK = /(?:\s+|\/\/.*|\/\*[^]*?(?:\*\/|$))+/y;
const WORD = /[#\p{ID_Start}$_\\][\p{ID_Continue}$\\]*/uy;
const NUMBER_OR_STRING = /\.?\d[\w.]*|'(?:[^'\\\n]|\\[^])*'?|"(?:[^"\\\n]|\\[^])*"?/y;
/** From a backquote, or from the brace that ends a substitution, to the next of either. */
const TEMPLATE_PIECE = /[`}](?:[^`\\$]|\\[^]|\$(?!\{))*(?:`|\$\{)?/y;
const REGULAR_EXPRESSION = /\/(?:[^/\\[\n]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,200}\/\w*/y;
const MARK = /=>|\.\.\.|\+\+|--|[^]/y;

const WORDS_BEFORE_A_VALUE = new Set(['return', 'typeof', 'case', 'yield', 'throw', 'in', 'of', 'else', 'void']);

/** Tells whether a slash opens a regular expression or divides. */
function expectsValue(previous: Token | undefined): boolean {
  if (!previous) return true;
  if (previous.kind === 'word') return WORDS_BEFORE_A_VALUE.has(previous.text);
  if (previous.kind === 'literal') return previous.text.endsWith('${');
  return ![')', ']', '++', '--'].includes(previous.text);
}

/** Comments and layout are left out. */
export function tokenise(source: string): Token[] {
  const tokens: Token[] = [];
  const open: ('brace' | 'substitution')[] = [];
  let at = 0;
  const take = (kind: Token['kind'] | undefined, pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    if (!pattern.test(source)) return false;
    if (kind) tokens.push({ kind, text: source.slice(at, pattern.lastIndex), start: at, end: pattern.lastIndex });
    at = pattern.lastIndex;
    return true;
  };

  for (take(undefined, BLANK); at < source.length; take(undefined, BLANK)) {
    const first = source[at];
    if (first === '{') open.push('brace');
    const inTemplate = first === '`' || (first === '}' && open.pop() === 'substitution');
    if (inTemplate && take('literal', TEMPLATE_PIECE)) {
      if (source[at - 1] === '{') open.push('substitution');
      continue;
    }
    if (first === '/' && expectsValue(tokens.at(-1)) && take('literal', REGULAR_EXPRESSION)) continue;
    if (!take('word', WORD) && !take('literal', NUMBER_OR_STRING)) take('mark', MARK);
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

export const lineAt = (source: string, offset: number): number => source.slice(0, offset).split('\n').length;

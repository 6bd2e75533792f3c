// Finds the tokens that do nothing when a kernel runs, and so can be added or dropped to disguise a copy.

import { closesBracket, closingBracket, opensBracket, type Token } from '../../../simulation/kernel-code/tokens.ts';

const words = (list: string): Set<string> => new Set(list.split(' '));

export const KEYWORDS = words(
  'break case catch class continue default delete do else false finally for function if in instanceof new null of ' +
    'return super switch this throw true try typeof undefined void while yield',
);
const VALUES = words('false null super this true undefined');
const DECLARATORS = words('const let var');
const MODIFIERS = words('abstract declare export override private protected public readonly');
const BEFORE_A_BLOCK = words(') => ; { } do else finally try');
const LONGEST_TYPE_ARGUMENTS = 40;

export function endsValue(token: Token | undefined): boolean {
  if (token?.kind === 'word')
    return VALUES.has(token.text) || !(KEYWORDS.has(token.text) || DECLARATORS.has(token.text));
  return token?.kind === 'literal' ? !token.text.endsWith('${') : token?.text === ')' || token?.text === ']';
}

/** The index after the `>` that closes the `<` at `at`, if what stands between them can be types. */
function afterTypeArguments(tokens: readonly Token[], at: number): number | undefined {
  let depth = 0;
  for (const [offset, { kind, text }] of tokens.slice(at, at + LONGEST_TYPE_ARGUMENTS).entries()) {
    if (text === '<') depth++;
    else if (text === '>' && --depth === 0) return at + offset + 1;
    else if (depth === 0 || (kind === 'mark' && !'>,.[]|{}:'.includes(text))) break;
  }
  return undefined;
}

function afterType(tokens: readonly Token[], at: number): number {
  while (at < tokens.length) {
    const first = tokens[at];
    at = (opensBracket(first) ? closingBracket(tokens, at) : at) + 1;
    if (['|', 'asserts', 'keyof', 'readonly', 'typeof'].includes(first.text)) continue;
    at = afterTypeArguments(tokens, at) ?? at;
    while (tokens[at]?.text === '[') at = closingBracket(tokens, at) + 1;
    const next = tokens[at]?.text;
    if (!['|', '&', '.', 'is'].includes(next) && !(next === '=>' && first.text === '(')) break;
    at++;
  }
  return at;
}

/** With or without a semicolon at its end. */
function afterStatement(tokens: readonly Token[], at: number): number {
  if (tokens[at]?.text === '{') return closingBracket(tokens, at) + 1;
  for (; at < tokens.length && tokens[at].text !== ';' && !closesBracket(tokens[at]); at++) {
    if (opensBracket(tokens[at])) at = closingBracket(tokens, at);
    const next = tokens[at + 1];
    const goesOn = next?.kind !== 'word' || ['as', 'in', 'of'].includes(next.text) || tokens[at].text === 'as';
    if (!goesOn && (endsValue(tokens[at]) || tokens[at].text === '}')) return at + 1;
  }
  return at;
}

/** If a statement with no effect on the machine starts at `at`, the index after it. */
function afterInertStatement(tokens: readonly Token[], at: number, uses: Map<string, number>): number | undefined {
  const [first, second, third, fourth] = tokens.slice(at, at + 4).map(({ text }) => text);
  const isNamed = tokens[at + 1]?.kind === 'word';
  if ((first === 'import' && second !== '(') || (first === 'interface' && isNamed)) {
    while (at < tokens.length && (first === 'import' ? tokens[at].kind !== 'literal' : tokens[at].text !== '{')) at++;
    return first === 'import' ? at + 1 : afterStatement(tokens, at);
  }
  if (first === 'type' && isNamed && (third === '=' || third === '<')) return afterStatement(tokens, at + 2);
  if ((first === 'console' && second === '.') || (first === 'void' && second === '0'))
    return afterStatement(tokens, at);
  if (['if', 'while'].includes(first) && ['false', '0'].includes(third) && fourth === ')') {
    return afterStatement(tokens, at + 4);
  }
  const isUnused = DECLARATORS.has(first) && isNamed && uses.get(second) === 1;
  return isUnused && !['export', '('].includes(tokens[at - 1]?.text) ? afterStatement(tokens, at) : undefined;
}

/** Leaves out imports, types, modifiers, logging, variables that are never used and branches that are never taken. */
export function withoutInert(tokens: readonly Token[]): Token[] {
  const uses = new Map<string, number>();
  for (const { text } of tokens) uses.set(text, 1 + (uses.get(text) ?? 0));
  const kept: Token[] = [];
  /** For each open bracket, what a colon can be other than the start of a type. */
  const scopes = [{ isObject: false, colonsDue: 0 }];

  function afterInert(at: number): number | undefined {
    const [{ text }, next, previous, scope] = [tokens[at], tokens[at + 1], kept.at(-1), scopes.at(-1)!];
    if (MODIFIERS.has(text) && next?.kind === 'word') return at + 1;
    if ((text === 'as' || text === 'implements') && next?.kind === 'word') return afterType(tokens, at + 1);
    if (text === '!' && endsValue(previous) && previous!.end === tokens[at].start && next?.text !== '=') return at + 1;
    if (text === '?' && next?.text === ':') return at + 1;
    if (text === ':' && scope.colonsDue === 0 && (!scope.isObject || previous?.text === ')')) {
      return afterType(tokens, at + 1);
    }
    const end = text === '<' ? afterTypeArguments(tokens, at) : undefined;
    return end !== undefined && tokens[end]?.text === '(' ? end : afterInertStatement(tokens, at, uses);
  }

  for (let at = 0; at < tokens.length;) {
    const end = afterInert(at);
    if (end !== undefined) {
      at = end;
      continue;
    }
    const [token, previous, scope] = [tokens[at++], kept.at(-1), scopes.at(-1)!];
    const isChoice = token.text === '?' && previous?.text !== '?' && !['?', '.'].includes(tokens[at]?.text);
    if (isChoice || token.text === 'case' || token.text === 'default') scope.colonsDue++;
    if (token.text === ':' && scope.colonsDue > 0) scope.colonsDue--;
    const isObject = token.text === '{' && !!previous && !BEFORE_A_BLOCK.has(previous.text) && !endsValue(previous);
    if (opensBracket(token)) scopes.push({ isObject, colonsDue: 0 });
    if (closesBracket(token) && scopes.length > 1) scopes.pop();
    kept.push(token);
  }
  return kept;
}

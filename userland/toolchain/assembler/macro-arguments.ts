// Matches a macro's arguments to its parameters, and puts them into its body.
import type { Cursor } from './cursor.ts';
import { Mistake, splitLine, type Statement } from './statements.ts';

export interface Parameter {
  readonly name: string;
  readonly fallback: string;
  readonly required: boolean;
  readonly takesRest: boolean;
}

const MAX_STATEMENT_LENGTH = 1 << 16;

export function parseParameters(cursor: Cursor): Parameter[] {
  const parameters: Parameter[] = [];
  for (cursor.accept(','); !cursor.done; cursor.accept(',')) {
    const name = cursor.name("a parameter's name");
    const qualifier = cursor.accept(':') ? cursor.name('req or vararg') : '';
    const fallback = cursor.accept('=') ? unquoted(cursor.match(/"[^"]*"|[^\s,]+/y) ?? '') : '';
    parameters.push({ name, fallback, required: qualifier === 'req', takesRest: qualifier === 'vararg' });
  }
  return parameters;
}

const unquoted = (text: string): string => /^"(.*)"$/.exec(text)?.[1] ?? text;

/** Commas separate arguments, and so does a space between two words, except inside quotes and brackets. */
function splitKeepingQuotes(text: string): string[] {
  if (text === '') return [];
  const parts = [''];
  let depth = 0;
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|'\\?.'|\s+|./g)) {
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    const betweenWords = /^\s/.test(token) && /^[\w.$)"'][\w.$"']$/.test(text[index - 1] + text[index + token.length]);
    if (depth === 0 && (token === ',' || betweenWords)) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

export const splitArguments = (text: string): string[] => splitKeepingQuotes(text).map(unquoted);

export function readArguments(parameters: readonly Parameter[], text: string): Map<string, string> {
  const values = new Map(parameters.map(({ name, fallback }) => [name, fallback]));
  const parts = splitKeepingQuotes(text);
  let next = 0;
  for (const [index, part] of parts.entries()) {
    const [, keyword, value] = /^(\w+)\s*=(?!=)\s*(.*)$/.exec(part) ?? [];
    if (values.has(keyword)) {
      values.set(keyword, unquoted(value));
      continue;
    }
    const parameter = parameters[next++];
    if (!parameter) throw new Mistake(`too many arguments: this macro takes ${parameters.length}`);
    if (parameter.takesRest) {
      values.set(parameter.name, parts.slice(index).join(','));
      break;
    }
    if (part !== '') values.set(parameter.name, unquoted(part));
  }
  const missing = parameters.find(({ name, required }) => required && !values.get(name));
  if (missing) throw new Mistake(`this macro needs a value for '${missing.name}'`);
  return values;
}

/** Replaces each `\name`. `\()` only ends a name, and disappears. */
export function substitute(
  body: readonly Statement[],
  values: ReadonlyMap<string, string>,
  site: Statement | undefined,
): Statement[] {
  const statements: Statement[] = [];
  for (const { text, isLabel, file, line } of body) {
    const replaced = text.replace(/\\(\w+|@)(?:\\\(\))?|\\\(\)/g, (whole, name?: string) =>
      name ? (values.get(name) ?? whole) : '',
    );
    if (replaced.length > MAX_STATEMENT_LENGTH)
      throw new Mistake(`a macro may make only ${MAX_STATEMENT_LENGTH} characters a line`);
    const lineText = isLabel ? `${replaced}:` : replaced;
    splitLine(lineText, { file, line, lineText, site }, statements);
  }
  return statements;
}

// Turns a file of the kernel into a CommonJS module, with each statement still on its TypeScript line.

import { type AnyNode, parse, type Token, tokTypes } from 'acorn';
import MagicString from 'magic-string';
import { transform } from 'sucrase';
import { messageOf, UserError } from '../../common/user-error.ts';
import { resolveImport } from './imports.ts';
import { addMeters, METERS } from './metering.ts';
import { lineAt, tokenise } from './tokens.ts';

/** A student's code is metered, as is the rest of the kernel. A probe is not. */
export type Origin = 'student' | 'kernel' | 'unmetered';

const CHANGING_VARIABLE = /^(export )?(let|var) /m;
/** So that no other module can replace them. */
const FIXED_EXPORTS = ';module.exports = Object.freeze({ __esModule: true, ...module.exports });';
/** The compiler goes by way of `call` only to hide `this`, which is slow in code that has not yet been optimised. */
const CALL_OF_IMPORT = /\b((?:_\w+|exports)\.[\w$]+)\.call\(void 0, /g;
const KEPT_NAMES: readonly string[] = Object.values(METERS);

/** The line of a namespace, a decorator, `accessor` or `using`. Only TypeScript's own compiler can translate those. */
export function lineOfRareSyntax(source: string): number | undefined {
  if (!/@|\b(namespace|module|accessor|using)[ \t]+#?[\w$]+[\w$.]*\s*[{=:;!?]/.test(source)) return undefined;
  const tokens = tokenise(source);
  const rare = tokens.find(({ text, end }, index) => {
    const next = tokens[index + 1];
    if (next?.kind !== 'word' || tokens[index - 1]?.text === 'declare') return false;
    const isBeforeName = !/^(of|in|as|instanceof|satisfies)$|\n/.test(source.slice(end, next.end).replace(/^ +/, ''));
    return text === '@' || (/^(namespace|module|accessor|using)$/.test(text) && isBeforeName);
  });
  return rare && lineAt(source, rare.start);
}

function syntaxError(path: string, error: unknown, withColumn: boolean): UserError {
  if (error instanceof RangeError)
    return new UserError(`${path}: it could not be compiled, as it is nested too deeply`);
  const [, cause, line, column] = /^(.*?)(?: \((\d+):(\d+)\))?$/s.exec(messageOf(error))!;
  const place = [path, line, withColumn && column].filter(Boolean).join(':');
  return new UserError(`${place}: syntax error: ${cause}`);
}

function withoutTypes(path: string, source: string): string {
  const line = lineOfRareSyntax(source);
  if (line) throw new UserError(`${path}:${line}: namespaces, decorators, accessor and using cannot be compiled here`);
  try {
    return transform(source, { transforms: ['typescript', 'imports'], disableESTransforms: true }).code;
  } catch (error) {
    throw syntaxError(path, error, true);
  }
}

/** Also takes out of `text` what the sandbox would mistake for an import or for a comment of HTML. */
function parsed(path: string, text: MagicString): AnyNode {
  const code = text.original;
  try {
    return parse(code, {
      ecmaVersion: 'latest',
      onComment: (_isBlock, comment, start, end) => text.update(start, end, ` ${comment.replace(/.+/g, '')}`),
      onToken({ type, end, value }: Token & { value?: string }) {
        if (type === tokTypes.incDec && code[end] === '>') text.appendLeft(end, ' ');
        if (type !== tokTypes.name || !KEPT_NAMES.includes(value!)) return;
        throw new UserError(`${path}: the name ${value} is kept for counting the kernel's work`);
      },
    });
  } catch (error) {
    throw error instanceof UserError ? error : syntaxError(path, error, false);
  }
}

/** A syntax error is a UserError with the file and line. */
export function transpile(path: string, source: string, origin: Origin): string {
  const text = new MagicString(withoutTypes(path, source));
  const tree = parsed(path, text);
  if (origin !== 'unmetered') addMeters(tree, text);
  return (
    text.toString().replace(CALL_OF_IMPORT, '$1(') +
    (origin === 'student' || CHANGING_VARIABLE.test(source) ? '' : FIXED_EXPORTS)
  );
}

/** Only for the sake of a clear message: the sandbox has no other modules to give. */
export function checkImports(path: string, code: string, exists: (path: string) => boolean): void {
  const tokens = tokenise(code);
  for (const [index, { text, start }] of tokens.entries()) {
    const argument = tokens[index + 2];
    if (text !== 'require' || tokens[index + 1]?.text !== '(' || argument?.kind !== 'literal') continue;
    const target = resolveImport(path, argument.text.slice(1, -1));
    if (target !== undefined && exists(target)) continue;
    const rule = 'a kernel may import only its own files and machine/hardware.ts';
    throw new UserError(
      `${path}:${lineAt(code, start)}: it imports "${argument.text.slice(1, -1).slice(0, 100)}", but ${rule}`,
    );
  }
}

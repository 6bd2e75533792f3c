// A digest of some files that stays the same when names, types, comments and layout change.

import { digestOf, type Files } from '../files.ts';
import { tokenise } from '../tokens.ts';
import { esbuild } from './esbuild.ts';

/**
 * The minifier renames variables by scope and settles the layout. What it leaves, such as the names of methods, is
 * numbered in order of appearance, unless it is `known`: `Pte.USED` must stay apart from `Pte.DIRTY`.
 */
async function shapeOf(source: string, known: ReadonlySet<string>): Promise<(string | number)[]> {
  const { code } = await esbuild.transform(source, { loader: 'ts', format: 'esm', minify: true, logLevel: 'silent' });
  const numbers = new Map<string, number>();
  return tokenise(code).map(({ kind, text }) => {
    const isMinified = text.length <= 2 && !['if', 'in', 'of', 'do'].includes(text);
    if (kind !== 'word' || (known.has(text) && !isMinified)) return text;
    if (!numbers.has(text)) numbers.set(text, numbers.size);
    return numbers.get(text)!;
  });
}

/** `sharedNames` are those in the kernel's other files, which a student cannot have changed. */
export async function fingerprintOf(own: Files, sharedNames: readonly string[]): Promise<string> {
  const known = new Set(sharedNames);
  const paths = Object.keys(own).sort();
  return digestOf(await Promise.all(paths.map((path) => shapeOf(own[path], known))));
}

// Finds the lines of the kernel's TypeScript in a stack, whether it runs from source, from the build or by --kernel.

import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export interface KernelPlace {
  /** Such as `kernel/vm/fault.ts`. */
  readonly file: string;
  readonly line: number;
  /** Where the host has that file. */
  readonly path: string;
}

const FRAME = /^\s+at (?:.*? \()?(?:async )?(.+?)(?:\?[^:]*)?:(\d+):(\d+)\)?$/gm;
const sourceMaps = new Map<string, SourceMap | undefined>();

/** The build's source maps are read only now, as Node would be slow to start with them. */
function original(path: string, line: number, column: number): { path: string; line: number } {
  if (!sourceMaps.has(path)) {
    const map = `${path}.map`;
    sourceMaps.set(path, existsSync(map) ? new SourceMap(JSON.parse(readFileSync(map, 'utf8'))) : undefined);
  }
  const entry = sourceMaps.get(path)?.findEntry(line - 1, column - 1);
  if (!entry || !('originalSource' in entry)) return { path, line };
  return { path: resolve(dirname(path), entry.originalSource), line: entry.originalLine + 1 };
}

/** Innermost first, leaving out `panic` itself. */
export function kernelPlaces(error: { readonly stack?: string }): KernelPlace[] {
  return [...(error.stack ?? '').matchAll(FRAME)].flatMap(([, location, row, column]) => {
    const { path, line } = original(location.startsWith('file:') ? fileURLToPath(location) : location, +row, +column);
    const file = /.*(?:^|\/)(kernel\/(?:\w+\/)?[^/]+\.ts)$/.exec(path.replaceAll('\\', '/'))?.[1];
    return file && file !== 'kernel/panic.ts' && !file.endsWith('.test.ts') ? [{ file, line, path }] : [];
  });
}

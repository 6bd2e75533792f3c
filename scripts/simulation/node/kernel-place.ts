// Finds the lines of the kernel's TypeScript in a stack, whether it runs from source, from the build or by --kernel.

import { existsSync, readFileSync } from 'node:fs';
import type { SourceMap } from 'node:module';
import { dirname, resolve } from 'node:path';
import { type KernelPlace, placesIn, stackOf } from '../kernel-code/stack.ts';

const sourceMaps = new Map<string, SourceMap | undefined>();

/** The build's source maps are read only now, as Node would be slow to start with them. */
function original(location: string, line: number, column: number): { location: string; line: number } {
  if (!sourceMaps.has(location)) {
    const map = location.startsWith('file:') ? new URL(`${location}.map`) : `${location}.map`;
    const { SourceMap } = process.getBuiltinModule('node:module');
    const isBuilt = location.endsWith('.js') && existsSync(map);
    sourceMaps.set(location, isBuilt ? new SourceMap(JSON.parse(readFileSync(map, 'utf8'))) : undefined);
  }
  const entry = sourceMaps.get(location)?.findEntry(line - 1, column - 1);
  if (!entry || !('originalSource' in entry)) return { location, line };
  return { location: resolve(dirname(location), entry.originalSource), line: entry.originalLine + 1 };
}

/** Innermost first, leaving out `panic` itself. */
export const kernelPlaces = (error: { readonly stack?: string }): KernelPlace[] => placesIn(stackOf(error), original);

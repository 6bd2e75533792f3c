// The scripts and styles of the pages that pagelab writes. The build bundles them; without one that is done on the spot.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Assets, pageWith } from '../report/html.ts';
import { packagePath } from './package-root.ts';
import { runsFromSource } from './worker-entry.ts';

/** Within scripts/. */
const ENTRIES = {
  run: { script: 'report/page/run-page.ts', style: 'report/page/style.css' },
  sim: { script: 'report/page/sim-page.ts', style: 'report/page/style.css' },
} satisfies Record<string, Assets>;

type PageKind = keyof typeof ENTRIES;
type AssetsOf<Kind extends PageKind> = (typeof ENTRIES)[Kind];

export const PAGE_KINDS = Object.keys(ENTRIES) as PageKind[];

export const prebuiltPath = (kind: PageKind): string => packagePath('dist', `${kind}-page.json`);

export function bundlePage<Kind extends PageKind>(kind: Kind): AssetsOf<Kind> {
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const bundled = (entry: string): string => {
    const entryPoints = [packagePath('scripts', entry)];
    const define = { 'process.env.NODE_ENV': '"production"' };
    return buildSync({ entryPoints, bundle: true, minify: true, write: false, format: 'iife', define }).outputFiles[0]
      .text;
  };
  return Object.fromEntries(
    Object.entries(ENTRIES[kind]).map(([part, entry]) => [part, bundled(entry)]),
  ) as AssetsOf<Kind>;
}

export const assetsOf = <Kind extends PageKind>(kind: Kind): AssetsOf<Kind> =>
  runsFromSource ? bundlePage(kind) : JSON.parse(readFileSync(prebuiltPath(kind), 'utf8'));

export const pageOf = (kind: 'run' | 'sim', data: object): string => pageWith(assetsOf(kind), data);

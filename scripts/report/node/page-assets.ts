// The scripts and styles of the pages that pagelab writes. The build bundles them; without one that is done on the spot.

import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type Assets, pageWith } from '../html.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { runsFromSource } from '../../common/node/worker-entry.ts';

/** Within scripts/. */
const ENTRIES = {
  run: { script: 'report/page/run-page.ts', style: 'report/page/style.css' },
  sim: { script: 'report/page/sim-page.ts', style: 'report/page/style.css' },
  web: { script: 'web/page/main.ts', style: 'web/page/style.css', worker: 'web/worker/main.ts' },
} satisfies Record<string, Assets & { worker?: string }>;

type PageKind = keyof typeof ENTRIES;
type AssetsOf<Kind extends PageKind> = (typeof ENTRIES)[Kind] & { readonly licences: string };

export const PAGE_KINDS = Object.keys(ENTRIES) as PageKind[];

export const prebuiltPath = (kind: PageKind): string => packagePath('dist', `${kind}-page.json`);

/** Of the packages that those files belong to. */
function licencesOf(files: readonly string[]): string {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const texts = [...folders].sort().flatMap((folder) => {
    const file = readdirSync(packagePath(folder)).find((name) => /^licen[cs]e/i.test(name));
    return file
      ? `${folder.replace(/.*node_modules\//, '')}\n\n${readFileSync(packagePath(folder, file), 'utf8').trim()}`
      : [];
  });
  return texts.join('\n\n\n');
}

/** `sideEffects` in package.json lets it leave out the kernel that no script uses, and with that the labs' answers. */
export function bundlePage<Kind extends PageKind>(kind: Kind): AssetsOf<Kind> {
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const inputs: string[] = [];
  const parts = Object.entries(ENTRIES[kind]).map(([part, entry]) => {
    const { outputFiles, metafile } = buildSync({
      entryPoints: [packagePath('scripts', entry)],
      absWorkingDir: packagePath(),
      define: { 'process.env.NODE_ENV': '"production"' },
      format: 'iife',
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
    });
    inputs.push(...Object.keys(metafile.inputs));
    return [part, outputFiles[0].text];
  });
  return { ...Object.fromEntries(parts), licences: kind === 'web' ? licencesOf(inputs) : '' };
}

export const assetsOf = <Kind extends PageKind>(kind: Kind): AssetsOf<Kind> =>
  runsFromSource ? bundlePage(kind) : JSON.parse(readFileSync(prebuiltPath(kind), 'utf8'));

export const pageOf = (kind: 'run' | 'sim', data: object): string => pageWith(assetsOf(kind), data);

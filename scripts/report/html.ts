// Wraps a report's data, script and style in one page that needs no server and no network.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packagePath } from '../host/package-root.ts';
import { runsFromSource } from '../host/worker-entry.ts';

export const PAGE_KINDS = ['run', 'sim'] as const;
type PageKind = (typeof PAGE_KINDS)[number];

interface Assets {
  readonly script: string;
  readonly style: string;
}

export const prebuiltPath = (kind: PageKind): string => packagePath('dist', `${kind}-page.json`);

export function bundlePage(kind: PageKind): Assets {
  const { buildSync } = createRequire(import.meta.url)('esbuild') as typeof import('esbuild');
  const [script, style] = [`${kind}-page.ts`, 'style.css'].map((file) => {
    const entryPoints = [packagePath('scripts/report/page', file)];
    const define = { 'process.env.NODE_ENV': '"production"' };
    return buildSync({ entryPoints, bundle: true, minify: true, write: false, format: 'iife', define }).outputFiles[0]
      .text;
  });
  return { script, style };
}

/** Users' text is all in `data`, which the script shows as text. With `<` escaped, none of it can end its element. */
export function pageOf(kind: PageKind, data: object): string {
  const { script, style }: Assets = runsFromSource
    ? bundlePage(kind)
    : JSON.parse(readFileSync(prebuiltPath(kind), 'utf8'));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>pagelab</title>
<style>${style}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

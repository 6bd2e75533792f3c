import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { packagePath } from './package-root.ts';

export const runsFromSource = import.meta.url.endsWith('.ts');

/** How to start a `*.worker.ts` file as a worker thread or child process. The build makes each one an entry. */
export function workerEntry(source: string): { path: string; execArgv: string[] } {
  if (!runsFromSource) return { path: packagePath('dist', `${basename(source, '.ts')}.cjs`), execArgv: [] };
  return {
    path: packagePath(source),
    execArgv: ['--import', pathToFileURL(packagePath('scripts/common/node/register-tsx.js')).href],
  };
}

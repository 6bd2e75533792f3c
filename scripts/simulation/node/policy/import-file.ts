// Loads a user's policy file, and the files that it imports by their paths. tsx finds those files, and loads packages.

import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readText } from '../../../common/node/input-file.ts';
import { type Exports, factoryText, type ModuleHost, ModuleLoader } from '../../kernel-code/loader.ts';
import type { WorkCounter } from '../../kernel-code/work-counter.ts';
import { compileModule } from '../compile-module.ts';

const tsx = (): typeof import('tsx/cjs/api').require => createRequire(import.meta.url)('tsx/cjs/api').require;

function resolve(from: string, specifier: string): string | undefined {
  if (from === '') return realpathSync(specifier);
  try {
    const path = specifier.startsWith('.')
      ? tsx()
          .resolve(specifier, from)
          .replace(/\?namespace=.*/, '')
      : '';
    return /\.[cm]?[jt]s$/.test(path) ? realpathSync(path) : undefined;
  } catch {
    // If the import is needed, `importOther` says what is wrong with it.
    return undefined;
  }
}

/** With a `counter`, the files count their work, as a policy is kernel code too and may loop. */
export function importFile(path: string, counter?: WorkCounter): Exports {
  const host: ModuleHost = {
    resolve,
    factoryOf(file) {
      const code = compileModule(file, readText(file), { isMetered: counter !== undefined });
      return (0, eval)(`${factoryText(code)}\n//# sourceURL=${pathToFileURL(file).href}`);
    },
    importOther: (from, specifier) => tsx()(specifier, from),
    metaOf: (file) => ({ url: pathToFileURL(file).href, filename: file, dirname: dirname(file) }),
  };
  return new ModuleLoader(host, counter?.helpers ?? {}).require('', path);
}

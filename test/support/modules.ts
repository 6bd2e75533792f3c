// Runs a few TypeScript files as pagelab's compiler and loader do.

import { resolveImport } from '../../scripts/simulation/kernel-code/imports.ts';
import { instrument } from '../../scripts/simulation/kernel-code/instrument.ts';
import { Tracer } from '../../scripts/simulation/kernel-code/tracer.ts';
import { factoryText, ModuleLoader } from '../../scripts/simulation/kernel-code/loader.ts';
import { compileModule } from '../../scripts/simulation/node/compile-module.ts';
import { Meter } from '../../scripts/course/runner/meter.ts';

/** Returns the exports of `main.ts`. */
export function runModules(files: Record<string, string>, { meter = new Meter(Infinity), isTraced = false } = {}) {
  const sites = [];
  const compile = (path: string) => {
    const code = compileModule(path, files[path]);
    return isTraced ? instrument(path, code, sites) : code;
  };
  const host = {
    resolve: (from, specifier) => [resolveImport(from, specifier)!].find((path) => path in files),
    factoryOf: (path) => (0, eval)(`${factoryText(compile(path))}\n//# sourceURL=kernel/${path}`),
    importOther(from, specifier): never {
      throw new Error(`${from} needs ${specifier}`);
    },
  };
  return new ModuleLoader(host, { ...meter.helpers, hooks: new Tracer(sites).hooks }).require('', './main.ts');
}

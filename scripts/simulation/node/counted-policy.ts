// A user's own policy is kernel code too, and may loop. For a run, its files are loaded so that they count their work.

import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { grouped } from '../../common/text.ts';
import { compileModule } from './compile-module.ts';
import { readText } from '../../common/node/input-file.ts';
import type { Simulation } from '../simulation.ts';
import { LEAST_WORK_LIMIT, limitFor, Runaway } from '../kernel-code/watchdog.ts';
import { METERS } from '../kernel-code/metering.ts';

type Exports = Record<string, unknown>;

const PARAMETERS = [
  'module',
  'exports',
  'require',
  '__filename',
  '__dirname',
  '$url',
  METERS.step,
  METERS.items,
].join();

export class CountedPolicy {
  private readonly modules = new Map<string, { exports: Exports }>();
  private machine = { instructions: 0 };
  private work = 0;
  private limit = LEAST_WORK_LIMIT;
  /** The count of instructions when the work was last zero. */
  private since = 0;

  constructor(private readonly givenLimit: number | undefined) {}

  readonly importer = (given: string): Exports => {
    const path = realpathSync(given);
    if (!this.modules.has(path)) {
      const module = { exports: {} };
      this.modules.set(path, module);
      const url = pathToFileURL(path).href;
      const code = compileModule(path, readText(path).replaceAll('import.meta.url', '$url'), 'student');
      const factory = (0, eval)(`(function (${PARAMETERS}) {${code}\n})\n//# sourceURL=${url}`);
      const require = (specifier: string): unknown => this.require(specifier, path);
      factory(module, module.exports, require, path, dirname(path), url, this.step, (items: unknown) => items);
    }
    return this.modules.get(path)!.exports;
  };

  /** Call it with each simulation that uses the policy. */
  follow({ machine }: Simulation): void {
    this.machine = machine.inspect;
    this.limit = this.givenLimit ?? limitFor(machine.hardware);
    this.work = this.since = 0;
  }

  private require(specifier: string, from: string): unknown {
    const tsx = createRequire(import.meta.url)('tsx/cjs/api').require;
    const path: string | undefined = specifier.startsWith('.')
      ? tsx.resolve(specifier, from).replace(/\?namespace=.*/, '')
      : undefined;
    return path && /\.[cm]?[jt]s$/.test(path) ? this.importer(path) : tsx(specifier, from);
  }

  private readonly step = (): void => {
    if (++this.work <= this.limit) return;
    if (this.machine.instructions === this.since) {
      throw new Runaway(`it has made ${grouped(this.limit)} calls and turns of loops since a program last got on`);
    }
    this.since = this.machine.instructions;
    this.work = 0;
  };
}

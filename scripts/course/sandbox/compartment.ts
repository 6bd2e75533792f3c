// Evaluates a kernel in a compartment of ses, where the only things in reach are the frozen built-in objects.

import 'ses';
import { messageOf, UserError } from '../../host/user-error.ts';
import type { Files } from '../files.ts';
import { resolveImport } from './imports.ts';
import type { Meter } from './meter.ts';
import { METERS } from './metering.ts';
import { PROBES } from './protocol.ts';

type Module = { exports: object };
type Factory = (module: Module, require: (specifier: string) => object, ...meters: unknown[]) => void;

/** Gives the way to a fresh copy of every module, by its path, so that no run leaves anything to the next. */
export type KernelLoader = (meter: Meter) => (path: string) => object;

const silence = (): void => {};
/** A forgotten console.log should not cost a student the marks. */
const QUIET_CONSOLE = { log: silence, error: silence, warn: silence, info: silence, debug: silence, assert: silence };

/** Freezes the built-in objects of this whole process, for good. */
export function lockDown(): void {
  // Deep enough to reach the student's own code from within the machine.
  Error.stackTraceLimit = 40;
  lockdown({
    // Findings quote the kernel's source lines, so errors keep their stacks.
    errorTaming: 'unsafe',
    // For the machine's translator. A compartment's own eval is confined whatever this says.
    evalTaming: 'unsafe-eval',
    consoleTaming: 'unsafe',
    errorTrapping: 'none',
    unhandledRejectionTrapping: 'none',
    reporting: 'none',
  });
}

/** The modules of a kernel. Adding them runs none of their code. */
export class KernelModules {
  private readonly compartment = new Compartment();
  private readonly factories = new Map<string, Factory>();
  private readonly resolved = new Map<string, string | undefined>();

  constructor() {
    const globals = { console: QUIET_CONSOLE, Float32Array, Float64Array };
    // Code that is made at run time would not be metered.
    const evaluators = { eval: undefined, Function: undefined, Compartment: undefined };
    harden(Object.assign(this.compartment.globalThis, globals, evaluators));
  }

  add(modules: Files): void {
    for (const [path, code] of Object.entries(modules)) {
      try {
        const wrapped = `(function (module, require, ${METERS.step}, ${METERS.items}) {${code}\n})\n//# sourceURL=${path}`;
        this.factories.set(path, this.compartment.evaluate(wrapped));
      } catch (error) {
        const line = /:(\d+)\. \(SES_/.exec(messageOf(error))?.[1];
        throw new UserError(`${path}${line ? `:${line}` : ''}: the sandbox refuses it: ${messageOf(error)}`);
      }
    }
  }

  /** Remembered, as every run asks for the same again. */
  private resolve(from: string, specifier: string): string | undefined {
    const key = `${from} ${specifier}`;
    if (!this.resolved.has(key)) {
      const path = resolveImport(from, specifier);
      this.resolved.set(key, path?.startsWith(PROBES) && !from.startsWith(PROBES) ? undefined : path);
    }
    return this.resolved.get(key);
  }

  readonly load: KernelLoader = (meter) => {
    const loaded = new Map<string, Module>();
    const load = (path: string | undefined): object => {
      const factory = path !== undefined && this.factories.get(path);
      if (!factory) throw new Error('a kernel may import only its own files and machine/hardware.ts');
      if (!loaded.has(path)) {
        loaded.set(path, { exports: {} });
        const require = Object.freeze((specifier: string) => load(this.resolve(path, `${specifier}`)));
        factory(loaded.get(path)!, require, meter.spend, meter.countItems);
      }
      return loaded.get(path)!.exports;
    };
    return load;
  };
}

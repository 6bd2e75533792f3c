// All that fixes a run, apart from its input. The same plan and input give the same run, to the cycle.

import type { Kernel } from '../../kernel/kernel.ts';
import type { KernelOptions } from '../../kernel/options.ts';
import type { KernelCode } from './kernel-code/kernel-code.ts';
import type { Settings } from './settings.ts';
import type { Simulation } from './simulation.ts';

export interface Program {
  /** Its name in the file store, and its `argv[0]`. */
  readonly name: string;
  /** A static RV32 ELF file. */
  readonly image: Uint8Array;
  readonly args?: readonly string[];
}

export interface InputFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** What the host asks of a kernel, be it ours or a student's. */
export type HostedKernel = Pick<Kernel, 'spawn' | 'step' | 'shutDown' | 'inspect'> & Partial<Pick<Kernel, 'preload'>>;
export type KernelClass = new (...args: ConstructorParameters<typeof Kernel>) => HostedKernel;

export interface Plan {
  readonly programs: readonly Program[];
  readonly files: readonly InputFile[];
  readonly settings: Settings;
  /** The host brings it, so that a page with a lab's starter holds no other kernel. */
  readonly kernel: KernelClass;
  /** The source of `kernel`, for the debugger. */
  readonly code?: KernelCode;
  /** The calls and turns of loops that a user's kernel or policy may make while no program gets on. */
  readonly workLimit?: number;
  /** What settings cannot hold: a user's own policy, MIN's future, whether to explain evictions. */
  readonly overrides?: Partial<Pick<KernelOptions, 'policy' | 'nextUse' | 'explain'>>;
  /** Whether the policy needs the future, which a first run must then record. */
  readonly needsFuture?: boolean;
  /** How many instructions that first run took. */
  readonly foreseenInstructions?: number;
  /** Called with each new simulation of the plan, as MIN's future must follow it. */
  readonly prepare?: (simulation: Simulation) => void;
}

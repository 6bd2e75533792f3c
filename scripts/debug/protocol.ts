// What passes between the terminal's thread and the thread that runs the simulation.

import type { MessagePort } from 'node:worker_threads';
import type { PlanFlags } from '../run/command-line.ts';

export interface DebugFlags extends PlanFlags {
  readonly goto?: number;
  readonly gdb?: number;
  readonly script?: string;
  readonly stdin?: string;
}

export interface Start {
  readonly words: readonly string[];
  readonly flags: DebugFlags;
  readonly isInteractive: boolean;
  /** The answer to each question comes here, and then `signals[ANSWERED]` is raised. */
  readonly answers: MessagePort;
  readonly signals: Int32Array;
}

export const [ANSWERED, INTERRUPTED] = [0, 1];

/** The worker sleeps on a `command` or `input` until it is answered with a line, or with undefined at the end. */
export type Message =
  | { readonly type: 'command' | 'input' }
  /** The session is over, and the thread is back in a kernel's endless loop. */
  | { readonly type: 'stuck' }
  | { readonly type: 'print' | 'complain' | 'packet' | 'fail'; readonly text: string }
  | { readonly type: 'output'; readonly stream: 'stdout' | 'stderr'; readonly bytes: Uint8Array };

/** The name of the global function through which the terminal's thread asks whether the kernel is in a loop. */
export const PROBE = 'pagelabProbe';

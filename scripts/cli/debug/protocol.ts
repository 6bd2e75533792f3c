// What passes between the terminal's thread and the thread that runs the simulation.

import type { MessagePort } from 'node:worker_threads';
import type { Destination } from '../../debugger/session.ts';
import type { PlanFlags } from '../../simulation/node/command-line.ts';

export interface DebugFlags extends PlanFlags {
  readonly goto?: Destination;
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

/** A command, whose names are in one language or the other, or a line of input for a program. */
export type Question = 'C' | 'TS' | 'input';

/** The worker sleeps on an `ask` until it is answered with a line, or with undefined at the end. */
export type Message =
  | { readonly type: 'ask'; readonly what: Question }
  | { readonly type: 'print' | 'error' | 'packet' | 'fail'; readonly text: string }
  | { readonly type: 'output'; readonly stream: 'stdout' | 'stderr'; readonly bytes: Uint8Array };

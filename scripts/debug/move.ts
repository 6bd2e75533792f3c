// The debugger is a generator that yields each move that it wants, and is resumed with the stop that ended it.

import type { KernelEvent } from '../../kernel/events.ts';
import type { ReferenceObserver } from '../../machine/events.ts';
import type { KernelPlace } from '../host/kernel-place.ts';
import type { Result, Simulation } from '../run/simulation.ts';
import type { Moment } from './moment.ts';

/** Each test returns the words to stop with, or undefined to go on. */
export interface Move {
  /** Starts afresh. `prepare` sees the new simulation before its first step. */
  readonly restart?: { prepare?(simulation: Simulation): void };
  readonly to?: Moment;
  readonly onEvent?: (event: KernelEvent) => string | undefined;
  /** Slow: it needs the interpreter. An instruction that restarts after a fault is not offered again. */
  readonly onInstruction?: (pc: number) => string | undefined;
  readonly onReference?: ReferenceObserver;
}

export interface Stop {
  /** After `ended` or `broken` the run cannot go forwards. */
  readonly kind: 'arrived' | 'interrupted' | 'ended' | 'broken';
  readonly words: string;
  /** The event, for a stop in the kernel, and the line that announced it. */
  readonly event?: KernelEvent;
  readonly place?: KernelPlace;
  readonly result?: Result;
  /** The signal that the next instruction will bring on its process. */
  readonly signal?: number;
}

export type Moves<T = void> = Generator<Move, T, Stop>;

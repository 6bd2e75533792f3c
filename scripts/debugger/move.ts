// The debugger is a generator that yields each move that it wants, and is resumed with the stop that ended it.

import type { KernelEvent } from '../../kernel/events.ts';
import type { MachineEvent } from '../../machine/events.ts';
import type { Result, Simulation } from '../simulation/simulation.ts';
import type { KernelPlace } from '../simulation/kernel-code/stack.ts';
import type { TraceStep, Thrown } from '../simulation/kernel-code/tracer.ts';
import type { Moment } from './moment.ts';

/** The message to stop with, or undefined to go on. */
export type StopMessage = string | undefined;

export interface Watcher {
  readonly onEvent?: (event: KernelEvent) => StopMessage;
  /** Hears the machine's events that count in a moment's `sequence`. */
  readonly onMachineEvent?: (event: MachineEvent) => StopMessage;
  /** Needs a traced kernel. */
  readonly onStep?: (step: TraceStep) => StopMessage;
  /** Slow, unless `addresses` says where. An instruction that restarts after a fault is not offered again. */
  readonly onInstruction?: (pc: number) => StopMessage;
  readonly addresses?: readonly number[];
  /** Sees a store just before it happens, and may return a test to make after it. Slow, unless `bytes` says where. */
  readonly onStore?: (address: number, frame: number, size: number) => (() => StopMessage) | undefined;
  /** Whether `onStore` sees loads too. */
  readonly seesLoads?: boolean;
  readonly bytes?: { readonly address: number; readonly size: number };
}

export interface Move {
  /** Starts afresh. `prepare` sees the new simulation before its first step. */
  readonly restart?: { prepare?(simulation: Simulation): void };
  readonly to?: Moment;
  readonly watchers?: readonly Watcher[];
}

/** A move that leads to its place from any earlier moment, and what to say there. */
export interface ReverseMove extends Move {
  readonly message?: string;
  readonly points?: readonly number[];
}

export interface Stop {
  /** After `ended` or `broken` the run cannot go forwards. */
  readonly kind: 'arrived' | 'interrupted' | 'ended' | 'broken';
  readonly message: string;
  /** The numbers of the breakpoints, watchpoints and catchpoints that were hit. */
  readonly points?: readonly number[];
  /** The event, for a stop in the kernel, and the line that announced it. */
  readonly event?: KernelEvent;
  readonly machineEvent?: MachineEvent;
  readonly place?: KernelPlace;
  readonly step?: TraceStep;
  /** After an exception in a traced kernel: the calls as they were when it was thrown. */
  readonly thrown?: Thrown;
  readonly result?: Result;
  /** The signal that the next instruction will bring on its process. */
  readonly signal?: number;
}

export type Moves<T = void> = Generator<Move, T, Stop>;

export const isOver = ({ kind }: Stop): boolean => kind === 'ended' || kind === 'broken';

export const withMessage = (stop: Stop, message = ''): Stop =>
  stop.kind === 'arrived' ? { ...stop, message: `${message}\n${stop.message}`.trim() } : stop;

/** The same watcher, with each stop message passed through `change`. */
export function mapMessages(watcher: Watcher, change: (stopMessage: StopMessage) => StopMessage): Watcher {
  const through = <Args extends unknown[]>(test?: (...args: Args) => StopMessage): typeof test =>
    test && ((...args) => change(test(...args)));
  const { onEvent, onMachineEvent, onStep, onInstruction, onStore } = watcher;
  return {
    ...watcher,
    onEvent: through(onEvent),
    onMachineEvent: through(onMachineEvent),
    onStep: through(onStep),
    onInstruction: through(onInstruction),
    onStore: onStore && ((...store) => through(onStore(...store))),
  };
}

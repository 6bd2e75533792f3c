// What passes between the grader and the sandbox. The sandbox is told what to run, and never what to expect.

import type { Files } from '../files.ts';
import type { Counters } from './counters.ts';

export interface Budget {
  readonly instructions: number;
  /** The kernel's steps, hardware calls and events, and the turns of the loops in the student's files. */
  readonly work: number;
  readonly outputBytes: number;
}

/** One run of the machine. */
export interface Trial {
  readonly programs: readonly { readonly name: string; readonly args: readonly string[] }[];
  /** As the flags of `pagelab run`. */
  readonly settings: Readonly<Record<string, string | number>>;
  readonly budget: Budget;
}

/** Sent as JSON to the sandbox's standard input. */
export interface Job {
  /** The student's TypeScript. */
  readonly own: Files;
  /** The rest of the kernel, as JavaScript. */
  readonly modules: Files;
  /** See fingerprint.ts. */
  readonly sharedNames: readonly string[];
  readonly executables: Files;
  readonly trials: readonly Trial[];
}

export interface Failure {
  readonly kind: 'crash' | 'audit' | 'deadlock' | 'limit' | 'backstop' | 'output' | 'counter';
  readonly message: string;
  /** Where the debugger should go. */
  readonly event?: number;
}

export interface Observation {
  readonly failure?: Failure;
  readonly output: string;
  readonly counters: Counters;
  readonly work: number;
  /** These two are only the kernel's word. They explain a failure, and never earn a mark. */
  readonly status?: number;
  readonly kills?: readonly string[];
}

/** A line of JSON each. The first is a refusal or a fingerprint, sent before any of the student's code has run. */
export type Message = { readonly refusal: string } | { readonly fingerprint: string } | Observation;

/** With the grader's own, it fits in the 768 MB that Gradescope gives by default. */
export const MEMORY_LIMIT_MIB = 512;
/** Written to standard error once the sandbox works, so that any later trouble is put down to the submission. */
export const STARTED = 'the sandbox has started';
export const OUT_OF_MEMORY = 'out of memory';

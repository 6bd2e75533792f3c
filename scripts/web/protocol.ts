// What passes between the page and its workers. A worker is given its tools, and then one task.

import type { Files } from '../common/files.ts';
import type { Overview } from '../debugger/overview.ts';
import type { Destination } from '../debugger/session.ts';
import type { Message, Trial } from '../course/runner/protocol.ts';
import type { RunReport } from '../report/data.ts';
import type { Stats } from '../simulation/stats.ts';
import type { Changes } from './work.ts';

/** As the command line of `run` would give it. */
export interface Launch {
  readonly changes: Changes;
  readonly words: readonly string[];
  readonly options: Readonly<Record<string, string>>;
}

export type WorkerRequest =
  | { readonly type: 'tools'; readonly given: Files; readonly toolbox: string; readonly compiler: string }
  | { readonly type: 'diagnose'; readonly changes: Changes; readonly paths: readonly string[] }
  | { readonly type: 'list-policies' }
  | { readonly type: 'run'; readonly launch: Launch; readonly audit: boolean }
  | { readonly type: 'debug'; readonly launch: Launch; readonly destination?: Destination }
  | {
      readonly type: 'check';
      readonly own: Files;
      readonly gone: readonly string[];
      readonly tests: readonly (readonly Trial[])[];
    }
  | { readonly type: 'command'; readonly line: string }
  /** With no line, it is the end of the input. */
  | { readonly type: 'input'; readonly line?: string }
  | { readonly type: 'interrupt' };

export type RequestOf<Type extends WorkerRequest['type']> = Extract<WorkerRequest, { type: Type }>;

/** The programs write to the first two. The others are whole lines of pagelab's own, or of the user's. */
export type OutputKind = 'stdout' | 'stderr' | 'note' | 'error' | 'typed';
export type Chunk = readonly [kind: OutputKind, text: string];

/** The console keeps no more. */
export const CONSOLE_LIMIT = { characters: 100_000, chunks: 2000 };

/** The last of them, as far as the console could keep. */
export function latestOf(chunks: readonly Chunk[]): Chunk[] {
  const kept: Chunk[] = [];
  let room = CONSOLE_LIMIT.characters;
  for (const [kind, text] of chunks.slice(-CONSOLE_LIMIT.chunks).reverse()) {
    if (room > 0) kept.push([kind, text.slice(-room)]);
    // Some are given a newline at each end.
    room -= text.length + 2;
  }
  return kept.reverse();
}

export type Reply =
  | { readonly type: 'console'; readonly chunks: readonly Chunk[] }
  /** A compiler's errors and warnings, each opening with its place. */
  | { readonly type: 'problems'; readonly messages: readonly string[] }
  | { readonly type: 'policies'; readonly names: readonly string[] }
  | { readonly type: 'needs-input' }
  /** How far the debugger's run has come. */
  | { readonly type: 'progress'; readonly instructions: number }
  /** It has only the steps that no earlier one had. */
  | { readonly type: 'report'; readonly report: RunReport }
  | { readonly type: 'save-report'; readonly name: string; readonly report: RunReport }
  | { readonly type: 'overview'; readonly overview: Overview }
  | { readonly type: 'checked'; readonly message: Message }
  | { readonly type: 'ended'; readonly stats?: Stats; readonly hasKernelFailed?: boolean };

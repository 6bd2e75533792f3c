// The ways in which a process ends.

import type { VirtualAddress } from '../../machine/hardware.ts';

export const Signal = {
  SIGILL: 4,
  SIGTRAP: 5,
  SIGBUS: 7,
  SIGKILL: 9,
  SIGSEGV: 11,
  SIGPIPE: 13,
  SIGCHLD: 17,
  SIGCONT: 18,
  SIGSTOP: 19,
  SIGTSTP: 20,
  SIGTTIN: 21,
  SIGTTOU: 22,
  SIGURG: 23,
  SIGWINCH: 28,
} as const;

export type Ending =
  { readonly status: number } | { readonly signal: number; readonly reason: string; readonly address?: VirtualAddress };

/** Thrown to end the running process from deep inside the kernel. The trap loop catches it. */
export class ProcessEnds {
  constructor(readonly ending: Ending) {}
}

// Speaks up when a program asks for something that the kernel does not do, as few programs check what a call returns.

import type { KernelEvent } from '../../kernel/events.ts';
import { Register } from '../../kernel/process/process.ts';
import { printable } from '../common/text.ts';
import type { Simulation } from './simulation.ts';

const PRINT = 'call printf';
const EXIT = 'put the status in a0 and 93 in a7, or return from main';
const ALLOCATE = 'call sbrk or malloc';
const READ = 'call scanf';

/** The calls of two simulators that courses use, which differ from Linux's: what each does there, and how to here. */
const IN_BOTH: Record<number, [does: string, instead: string]> = {
  1: ['prints an integer', PRINT],
  4: ['prints a string', `${PRINT}, or put 1 in a0, the address in a1, the length in a2 and 64 in a7`],
  9: ['allocates memory', ALLOCATE],
  10: ['exits', EXIT],
  11: ['prints a character', 'call putchar'],
  34: ['prints an integer in hexadecimal', PRINT],
};
const RARS: typeof IN_BOTH = {
  ...IN_BOTH,
  2: ['prints a float', PRINT],
  3: ['prints a double', PRINT],
  5: ['reads an integer', READ],
  6: ['reads a float', READ],
  7: ['reads a double', READ],
  8: ['reads a string', 'call fgets, or put 0 in a0, the address in a1, the size in a2 and 63 in a7'],
  12: ['reads a character', 'call getchar'],
  30: ['tells the time', 'call clock_gettime'],
  32: ['sleeps', 'call usleep'],
  36: ['prints an unsigned integer', PRINT],
  40: ['seeds random numbers', 'call srand'],
  41: ['draws a random integer', 'call rand'],
  42: ['draws a random integer', 'call rand'],
  1024: ['opens a file', 'call open'],
};
const VENUS: typeof IN_BOTH = {
  ...IN_BOTH,
  13: ['opens a file', 'call open'],
  14: ['reads from a file', 'call read'],
  15: ['writes to a file', 'call write'],
  16: ['closes a file', 'call close'],
  17: ['exits with a status', EXIT],
};

/** RARS takes the number of a call in a7, like Linux. Venus takes it in a0, so a7 is whatever it was. */
function otherSimulator(a7: number, a0: number): string | undefined {
  const isRars = Object.hasOwn(RARS, a7);
  const [does, instead] = (isRars ? RARS[a7] : VENUS[a0]) ?? [];
  // A number that Linux has, and this kernel lacks, was meant for Linux.
  if (!does || (!isRars && a7 > 0 && a7 < 1024)) return undefined;
  const call = isRars ? `${a7} in a7, which in RARS` : `${a0} in a0, which in Venus`;
  return `made an ecall with ${call} ${does}. pagelab uses Linux's call numbers, in a7. Instead, ${instead}`;
}

/** Calls `report` once with each piece of advice. */
export function reportAdvice(simulation: Simulation, report: (line: string) => void): void {
  const given = new Set<string>();
  const adviceOn = (event: KernelEvent): string | undefined => {
    if (event.type === 'unsupported') return `called ${event.name}, and this kernel does not support ${event.what}`;
    if (event.type !== 'syscall' || !event.name.startsWith('syscall_')) return undefined;
    const { registers } = simulation.kernel.inspect.processes().find(({ pid }) => pid === event.pid)!;
    return otherSimulator(registers[Register.A7], registers[Register.A0]);
  };
  simulation.onKernelEvent((event) => {
    const advice = adviceOn(event);
    if (advice === undefined || given.has(advice) || !('pid' in event)) return;
    given.add(advice);
    report(printable(`process ${event.pid} ${advice}`));
  });
}

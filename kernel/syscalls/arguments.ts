// Turns a system call's raw arguments into values, or into the error that Linux gives.

import { PAGE_SIZE } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import type { Process } from '../process/process.ts';
import type { ProcessTable } from '../process/process-table.ts';
import type { UserMemory } from '../process/user-memory.ts';
import type { Sleeps } from '../process/wait-queue.ts';
import { type PageRange, pagesTouching } from '../vm/interface.ts';

const MAX_PATH = 255;
const TWO_TO_32 = 2 ** 32;

export const signed = (argument: number): number => argument | 0;

/** A signed 64-bit value travels as two words. */
export const fromWords = (low: number, high: number): number => signed(high) * TWO_TO_32 + low;
export const toWords = (value: number): number[] => [value % TWO_TO_32, Math.floor(value / TWO_TO_32)];

export function invalidUnless(condition: unknown): asserts condition {
  if (!condition) throw new SystemError('EINVAL');
}

export function alignedRange(address: number, length: number): PageRange {
  invalidUnless(address % PAGE_SIZE === 0);
  return pagesTouching(address, length);
}

/** ENOMEM is Linux's answer to a range with a hole in it. */
export function mappedRange({ space }: Process, range: PageRange): PageRange {
  if (!space.regions.covers(range)) throw new SystemError('ENOMEM');
  return range;
}

/** A pid of 0 means the caller. */
export function processNamed(processes: ProcessTable, caller: Process, pid: number): Process {
  const process = pid === 0 ? caller : processes.find(pid);
  if (!process) throw new SystemError('ESRCH');
  return process;
}

export function* readPath(user: UserMemory, process: Process, address: number): Sleeps<string> {
  const path = yield* user.readString(process, address, MAX_PATH);
  if (path === undefined) throw new SystemError('ENAMETOOLONG');
  return path;
}

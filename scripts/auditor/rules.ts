// The rules that a kernel must keep, in plain words. Their names are stable.

import type { ProcessModel } from './model/process.ts';

export const RULES = {
  'wrong-contents': 'A page must hold what its process last wrote there, or what its file holds.',
  'not-zeroed': 'A frame must be zeroed before it is handed out as a new page.',
  'dirty-dropped': 'A dirty page must be written to the disk before its frame is reused, and stay there until read.',
  'private-shared':
    'A frame that one process can write must not hold a page of another, unless they share it on purpose.',
  'stale-tlb': 'When a process runs, the TLB must allow it nothing that its page table does not.',
  'rights-too-wide': 'A page-table entry must allow no more than its region does.',
  'free-frame-mapped': 'A frame must be unmapped everywhere before it is freed or reused.',
  'frame-in-transit': 'A frame must be left alone while the disk is reading or writing it.',
  leak: 'Frames, swap slots and page tables must be given back when nobody needs them any more.',
  'lost-wake-up': 'A sleeping process must be woken when what it waits for has happened.',
  'no-progress': 'After a fault is handled, the access must be able to go on.',
  starved: 'A process that waits for memory must get its turn, whatever other processes do.',
  'wrong-ending': 'A process may end only by its own exit, a bad access, a signal, or a real shortage.',
  'wrong-result': 'A memory call must fail if its request is bad, and succeed if it is good and there is room.',
  registers: 'A process must resume where it stopped, with its registers as the system call or fault left them.',
  'forged-data': 'The kernel may print, or store for a process, only what a system call asks for.',
} as const;

export type Rule = keyof typeof RULES;

/** A broken rule, as a judge sees it. */
export interface Violation {
  readonly rule: Rule;
  /** How it was broken, as a sentence with no full stop. */
  readonly seen: string;
  readonly process?: ProcessModel;
  readonly pageNumber?: number;
  readonly frame?: number;
}

/** The auditor's throws. One that only watches returns, and the judges then carry on as best they can. */
export type ReportViolation = (violation: Violation) => void;

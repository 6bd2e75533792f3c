// The rules that a kernel must keep, in plain words. Their names are stable.

export const RULES = {
  'wrong-contents': 'A page must hold what its process last wrote there, or what its file holds.',
  'not-zeroed': 'A frame must be zeroed before it is handed out as a new page.',
  'dirty-dropped': 'A dirty page must be written to the disk before its frame is freed.',
  'private-shared':
    'A frame that one process can write must not hold a page of another, unless they share it on purpose.',
  'stale-tlb': 'When a page-table entry changes, its TLB entry must be flushed before the process runs again.',
  'rights-too-wide': 'A page-table entry must allow no more than its region does.',
  'free-frame-mapped': 'A frame must be unmapped everywhere before it is freed or reused.',
  'frame-in-transit': 'A frame must be left alone while the disk is reading or writing it.',
  'reverse-map': 'The reverse map must list exactly the page-table entries that point at a frame.',
  'freed-twice': 'A frame or swap slot must be freed once, and handed out only while it is free.',
  leak: 'Every frame and swap slot must be free once every process has ended.',
  'lost-wake-up': 'A sleeping process must be woken when what it waits for has happened.',
  'no-progress': 'After a fault is handled, the instruction must be able to go on.',
  'wrong-ending': 'A process may end only by its own exit, a bad access, a signal, or a real shortage.',
  registers: 'A process must resume where it stopped, with its registers as the system call or fault left them.',
  'forged-data': 'The kernel may print, or store for a process, only what a system call asks for.',
} as const;

export type Rule = keyof typeof RULES;

export interface Subject {
  readonly pid?: number;
  readonly pageNumber?: number;
  readonly frame?: number;
  readonly block?: number;
}

/** Reports that a rule was broken. `seen` says how, as a sentence with no full stop. */
export type Violate = (rule: Rule, seen: string, subject: Subject) => never;

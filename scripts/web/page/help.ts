// What the page does, its keys, and what it leaves out.

import { element, table } from '../../report/page/dom.ts';
import type { Contents } from '../contents.ts';

const paragraph = (opening: string, rest: string): HTMLElement => element('p', element('b', opening), ` ${rest}`);

const KEYS = [
  ['Ctrl+Enter', 'Run; with Shift, Debug'],
  ['F9', 'in the editor, set or clear a breakpoint'],
  ['Escape, then Tab', 'leave the editor'],
  ['Ctrl+F', 'in the editor, search'],
  ['Ctrl+D', "in the console, end a program's input"],
  ['Space, Left, Right', 'in the pictures, play and step'],
  ['Up, Down', 'among the frames, go to the next; Enter chooses it'],
];

const LEFT_OUT = [
  "Checking the kernel's types. Only syntax errors and unknown names are shown.",
  'Programs of several source files, ELF files, and your own files on the simulated disk.',
  'A policy in a file of its own, GDB, traces, experiments, and grading.',
];

export function helpPane({ licences }: Contents): HTMLElement {
  return element(
    'div.prose',
    element('h1', 'A kernel that you can watch'),
    element(
      'p',
      'A RISC-V machine, a C compiler and a kernel with virtual memory, all in this page. Nothing leaves your computer.',
    ),
    paragraph(
      'Run',
      'compiles the program and runs it, and Pictures shows each frame, page and fault. Try other numbers of frames, and other policies. In Arguments, + starts another program beside it.',
    ),
    paragraph(
      'Debug',
      "steps through the program's C and the kernel's TypeScript, forwards and backwards. Try Stop at copy-on-write, then Continue, then Event back. The console takes commands; help lists them.",
    ),
    paragraph(
      'File',
      'opens any program, or any file of the kernel. The kernel is meant to be read: begin at kernel/kernel.ts and kernel/vm/fault.ts.',
    ),
    paragraph(
      'Your work',
      'is saved in this browser as you type. Export makes a copy that is safe from a cleared browser, and Open takes it, or a .c or .s file, on any computer.',
    ),
    element('h2', 'Keys'),
    table(['key', 'does'], KEYS),
    element('h2', 'Left to the pagelab command'),
    element('ul', ...LEFT_OUT.map((item) => element('li', item))),
    element('details', element('summary', 'Licences of the libraries in this page'), element('pre', licences)),
  );
}

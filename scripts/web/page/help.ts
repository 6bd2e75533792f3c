// What the page does, its keys, and what it leaves out.

import { element, table } from '../../report/page/dom.ts';
import type { Contents } from '../contents.ts';

const paragraph = (opening: string, rest: string): HTMLElement => element('p', element('b', opening), ` ${rest}`);

const KEYS = [
  ['Ctrl+Enter', 'Runs the program. With Shift, it starts the debugger.'],
  ['Ctrl+S', 'Exports your work to a file.'],
  ['F9', 'Sets or clears a breakpoint in the editor.'],
  ['Escape, then Tab', 'Leaves the editor.'],
  ['Ctrl+F', 'Searches in the editor.'],
  ['Ctrl+D', "Ends a program's input in the console."],
  ['Space, Left, Right', 'Play the pictures, or step through them.'],
  ['Up, Down, Enter', 'Move among the frames, and choose a frame.'],
];

const LEFT_OUT = [
  "The page does not check the kernel's types. It shows only syntax errors and unknown names.",
  'The page cannot run a program of several source files or an ELF file. It cannot put your files on the simulated disk.',
  'The page has no GDB, traces, experiments or grading, and cannot load a policy from a separate file.',
];

export function aboutSavedWork({ lab }: Contents): HTMLElement[] {
  const place =
    location.protocol === 'file:'
      ? 'Firefox keeps the work under the name and folder of this HTML file. If you move or rename the file, or download it again, Firefox shows the page without your work. Your work is then still under the old name. In Chromium, all copies of the file share the work.'
      : 'The browser keeps the work under the address of this web site. A copy of the page at another site, or on your disk, does not find your work.';
  const patch = lab ? " Open also takes a patch, but a patch has only the lab's files and not your programs." : '';
  return [
    paragraph(
      'Your work is saved in this browser only,',
      "at every change. It is not in the HTML file, and no other browser or computer has it. You lose it if you clear the browser's data or close a private window.",
    ),
    element('p', place),
    paragraph(
      'To keep your work, press Export',
      `or Ctrl+S before you stop. To go on from that file, press Open or drop the file on the page.${patch}`,
    ),
  ];
}

export function helpPane(contents: Contents): HTMLElement {
  return element(
    'div.prose',
    element('h1', 'A kernel that you can watch'),
    element(
      'p',
      'This page holds a RISC-V machine, a C compiler and a kernel with virtual memory. Nothing leaves your computer.',
    ),
    paragraph(
      'Run',
      'compiles the program and runs it. The Pictures tab then shows each frame, page and fault. Try other numbers of frames, and other policies. In Arguments, a + starts another program beside the first.',
    ),
    paragraph(
      'Debug',
      "steps through the program's C and the kernel's TypeScript, forwards and backwards. For a first try, press copy-on-write beside “Stop at”, then Continue, and then Event back. You can also type commands in the console. The command “help” lists them.",
    ),
    paragraph(
      'File',
      'opens any program, or any file of the kernel. The kernel is meant to be read. Begin with kernel/kernel.ts and kernel/vm/fault.ts.',
    ),
    element('h2', 'Saved work'),
    ...aboutSavedWork(contents),
    element(
      'p',
      `This page has the kernel of edition ${contents.edition}. An edition is the kernel of one release of pagelab. Saved work, exports and patches name their edition. The page warns you when it opens kernel files of another edition.`,
    ),
    element('h2', 'Keys'),
    table(['key', 'what it does'], KEYS),
    element('h2', 'What needs the pagelab command'),
    element('ul', ...LEFT_OUT.map((item) => element('li', item))),
    element('details', element('summary', 'Licences of the libraries in this page'), element('pre', contents.licences)),
  );
}

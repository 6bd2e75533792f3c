import { expect, test } from 'vitest';
import { pagelab } from '../../support/command.ts';
import { answerAt, folderWith, openProject } from '../course/build-vm/answers.ts';

test('a kernel that announces no paging and has no inspector is debugged from what the machine sees', async () => {
  const lab = await openProject();
  const folder = folderWith(lab, answerAt(lab, 6));
  const commands = [
    ['catch swap-in', /^Catchpoint 1/],
    ['continue', /the disk is asked to read swap slot \d+ into frame \d+\nkernel\//],
    ['backtrace', /^#0 [^]* at kernel\/vm\/[^]* in main at /],
    ['delete', /^$/],
    ['catch map', /^Catchpoint 2/],
    ['continue', /the entry for page 0x\w+ of process \d goes from not valid to frame \d+/],
    ['kstep', /event \d+: /],
    ['reverse-kstep', /goes from not valid to frame/],
    ['info frames', /\n\d+ +resident +\S* +\d:0x\w+/],
    ['rmap 0', /at frame 0/],
    ['why $pc', /What the machine last saw of page 0x1\w/],
    ['info swap', /ever been written: \d/],
    ['info policy', /no inspector/],
    ['catch cow', /^$/],
  ];
  const input = commands.map(([command]) => `${command}\necho ===\n`).join('');
  const { stdout, stderr } = pagelab(['debug', '--kernel', folder, '--frames', 16, 'demo'], { input });
  const replies = stdout.replace(/^(parent|child) .*\n/gm, '').split('===\n');
  commands.forEach(([command, reply], index) => expect(replies[index].trim(), command).toMatch(reply));
  expect(stderr).toBe(
    'This kernel does not announce that event. The events that the machine can see are fault, swap-in, swap-out, map, unmap.\n',
  );
});

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { openLab } from '../../../scripts/course/definition/lab.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { pagelab, scratchFolder } from '../../support/command.ts';
import { edited, swap } from './attempts.ts';

test("lab validate shows an instructor what their lab's tests let through", () => {
  const cwd = scratchFolder();
  pagelab(['lab', 'new', 'mine', '--from', 'daemon'], { cwd });
  const path = join(cwd, 'mine/lab.json');
  const tests = [{ name: 'runs', title: 'it runs', points: 10, run: 'sweep {seed} 40 1 1' }];
  writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path, 'utf8')), tests }));
  const { status, stdout } = pagelab(['lab', 'validate', 'mine'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('Its tests are weak: empty bodies earn 10 of 10, from runs.');
  expect(stdout).toMatch(/^ {2}kernel\/vm\/daemon.ts:\d+: made `this.freeSoon < this.watermarks.high` false$/m);
  expect(stdout).not.toContain('lost the yield');
});

test('a random workload that fails is told in a few steps, and its debug command has just those', async () => {
  const [lab, cwd] = [await openLab('copy-on-write'), scratchFolder()];
  pagelab(['lab', 'start', 'copy-on-write', '.'], { cwd });
  writeFiles(cwd, edited(lab, { 'copy-on-write.ts': swap('parent.refreshRights(region);', '') }));
  const { stdout } = pagelab(['lab', 'check', '--only', 'random-workloads', '--json'], { cwd });
  const [{ message, debug }] = JSON.parse(stdout).submissions[0].tests;
  expect(message).toContain('private-shared');
  expect(message).toMatch(/are enough.*\n {2}1\. process a (forks process .|has a child touch .*)$/m);
  const steps = debug.slice(debug.indexOf('tests/steps.elf') + 1);
  expect(steps).toHaveLength(1);
  const again = pagelab(['debug', '--kernel', '.', ...debug], { cwd, input: 'continue\n' });
  expect(again.stdout + again.stderr).toContain('private-shared');
});

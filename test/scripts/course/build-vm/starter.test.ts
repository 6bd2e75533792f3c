import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Auditor } from '../../../../scripts/auditor/auditor.ts';
import { loadExecutable } from '../../../../scripts/cc/node/executable.ts';
import { readDefinition } from '../../../../scripts/course/definition/definition.ts';
import { carryOut } from '../../../../scripts/simulation/node/request.ts';
import { DEFAULT_SETTINGS } from '../../../../scripts/simulation/settings.ts';
import { kernelIn } from '../../../support/planted-bugs.ts';
import { folderWith, openProject } from './answers.ts';

const lab = await openProject();

test('the project is valid, and worth 100 points', () => {
  expect(readDefinition(join(lab.folder, 'lab.json')).tests.reduce((sum, { points }) => sum + points, 0)).toBe(100);
});

test("of the kernel's own memory system, the starter holds only the interface and its words", () => {
  const isMemory = (path: string) => /^kernel\/(vm|allocation|replacement)\//.test(path);
  const inherited = Object.keys(lab.starter).filter(
    (path) => isMemory(path) && lab.starter[path] === lab.solution[path],
  );
  expect(inherited.map((path) => path.slice('kernel/'.length)).sort()).toEqual([
    'replacement/policy.ts',
    'vm/interface.ts',
    'vm/layout.ts',
    'vm/region-list.ts',
    'vm/region.ts',
  ]);
});

test('the starter runs programs that fit as the kernel does, with no finding and no leak', async () => {
  const starter = kernelIn(folderWith(lab, lab.starter));
  for (const [name, ...args] of [['cow', '4'], ['shared'], ['mapfile']]) {
    const programs = [{ name, args, image: (await loadExecutable(name)).image }];
    const [theirs, ours] = await Promise.all(
      [starter, undefined].map(async (kernel) => {
        const plan = { programs, files: [], kernel, settings: { ...DEFAULT_SETTINGS, frames: 4096 } };
        const host = { input: () => new Uint8Array(), write() {}, report() {} };
        const { status, stats } = await carryOut(plan, host, [(simulation) => (new Auditor(simulation), {})]);
        return { name, statuses: [status, ...stats.processes.map(({ status }) => status)], leaked: stats.leaked };
      }),
    );
    expect(theirs).toEqual(ours);
  }
});

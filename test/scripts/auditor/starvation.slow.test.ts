// The kernel of edition 0.2.0 lets a process take back every page that another process evicts for itself.

import { expect, test } from 'vitest';
import { loadExecutable } from '../../../scripts/cc/node/executable.ts';
import { writeFiles } from '../../../scripts/common/node/folders.ts';
import { packedEdition, SECOND_EDITION } from '../../../scripts/course/editions/editions.ts';
import { Kernel } from '../../../kernel/kernel.ts';
import { pollingSettings } from '../../kernel/laws.ts';
import { audited, silenced } from '../../support/audited.ts';
import { scratchFolder } from '../../support/command.ts';
import { pollers } from '../../support/paging-programs.ts';
import { kernelIn } from '../../support/planted-bugs.ts';
import { snippet } from '../../support/programs.ts';
import { answerAt, folderWith, openProject, secondAnswer } from '../course/build-vm/answers.ts';
import { DESIGNS } from './designs.ts';

const [first, count] = (process.env.PAGELAB_SOAK ?? '0:12').split(':').map(Number);
const seeds = Array.from({ length: count }, (_, index) => first + index);

function starvingKernel() {
  const folder = scratchFolder();
  writeFiles(folder, packedEdition(SECOND_EDITION).kernel);
  return kernelIn(folder);
}

let answers;
async function answersToBuildVm() {
  const project = await openProject();
  return (answers ??= [answerAt(project, 6), secondAnswer(project)].map((own) => kernelIn(folderWith(project, own))));
}

test.each(['lfu', 'mru'])('a process that starves under %s is found, without help from the kernel', async (policy) => {
  const [starving, shared] = [starvingKernel(), { name: 'shared', image: (await loadExecutable('shared')).image }];
  for (const kernel of [starving, silenced(starving)]) {
    const run = audited([shared], { frames: 9, policy, maxInstructions: 1e7 }, kernel);
    await expect(run).rejects.toMatchObject({ rule: 'starved', subject: { pageNumber: expect.any(Number) } });
  }
});

test.each(seeds)('pollers %i draw no finding on a kernel of another design', async (seed) => {
  const settings = { ...pollingSettings(seed), policy: ['lfu', 'mru', 'clock'][seed % 3] };
  const design = Object.values(DESIGNS)[seed % Object.keys(DESIGNS).length];
  expect((await audited([pollers(seed)], settings, silenced(Kernel, design))).stdout).toBe('turns 2\n');
});

test.each(seeds)('pollers %i draw no finding on the answers to build-vm', async (seed) => {
  const { frames, pageout, quantum, cost, maxInstructions } = pollingSettings(seed);
  const allocation = seed % 2 ? 'global' : 'working-set:window=40000';
  const settings = { frames: frames + 4, pageout, quantum, cost, maxInstructions, allocation };
  for (const kernel of await answersToBuildVm())
    expect((await audited([pollers(seed)], settings, kernel)).stdout).toBe('turns 2\n');
});

const SLOW_CPU = { quantum: 1e6, cost: { instruction: 1000, diskRequest: 1e5 } };

test('processes that load control keeps out for many turns are not starved', async () => {
  const spinner = snippet(
    'u32 *area = pages(20, MAP_PRIVATE); EACH(pass, 3000) { EACH(i, 20) AT(area, i)++; compute(200); }',
  );
  const settings = { ...SLOW_CPU, frames: 32, allocation: 'working-set:window=40000' };
  for (const kernel of [Kernel, ...(await answersToBuildVm())])
    expect((await audited(Array(7).fill(spinner), settings, kernel)).outcome).toBe('finished');
});

test.each([
  ['is stopped', 'syscall3(129, child, 19, 0);'],
  ['has been killed', 'syscall3(129, child, 9, 0);'],
  ['has had a bad access', 'AT(flag, 0) = 1;'],
  ['sleeps', 'AT(flag, 0) = 2;'],
])('a process that %s is not starved', async (_, action) => {
  const body = `u32 *flag = pages(1, MAP_SHARED), child = fork();
    if (child == 0) { while (!AT(flag, 0)); if (AT(flag, 0) == 1) AT(0, 0) = 1; sleep_ms(1000000); return 0; }
    sleep_ms(50); ${action}
    EACH(i, 5000) sleep_ms(20);
    syscall3(129, child, 9, 0);`;
  expect((await audited([snippet(body)], { ...SLOW_CPU, frames: 16 })).outcome).toBe('finished');
});

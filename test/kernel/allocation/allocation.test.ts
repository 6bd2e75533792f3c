import { expect, test } from 'vitest';
import { divideByWeight } from '../../../kernel/allocation/shares.ts';
import { run } from '../../../scripts/library.ts';
import { program, runChecked, runSnippet, snippet } from '../../support/programs.ts';

const loop = (count: number, passes: number, between = '') =>
  `u32 *area = pages(${count}, MAP_PRIVATE); EACH(pass, ${passes}) { EACH(i, ${count}) AT(area, i)++; ${between} }`;

function shares(frames: number, ...sizes: number[]) {
  const clients = sizes.map((size) => ({ size, quota: 0 }));
  divideByWeight(clients, frames, ({ size }) => size);
  return clients.map(({ quota }) => quota);
}

test('shares follow the weights, use every frame, and never fall below the minimum', () => {
  expect(shares(62, 10, 127)).toEqual([4, 58]);
  expect(shares(100, 1, 1, 1)).toEqual([33, 33, 34]);
  expect(shares(40, 1, 1000, 1)).toEqual([4, 32, 4]);
  expect(shares(4, 1, 1, 1)).toEqual([4, 4, 4]);
});

test('local replacement shields a small process from a hog, and global replacement does not', async () => {
  const programs = [snippet(loop(8, 5, 'sleep_ms(1500);'), 'small'), snippet(loop(100, 6), 'hog')];
  const smallFaults = async (allocation) =>
    (await runChecked(programs, { frames: 32, allocation })).stats.processes[0].faults.major;
  expect(await smallFaults('equal')).toBeLessThanOrEqual(1);
  expect(await smallFaults('global')).toBeGreaterThan(30);
});

test('proportional allocation gives the larger process more', async () => {
  const programs = [snippet(loop(30, 2, 'sleep_ms(9000);'), 'small'), snippet(loop(90, 2), 'large')];
  const { of } = await runChecked(programs, { frames: 40, allocation: 'proportional' });
  // 30 pages against 90, each with its code and stack.
  expect(
    of('quota')
      .filter(({ frames }) => frames < 40)
      .slice(-2),
  ).toMatchObject([
    { pid: 2, frames: 10 },
    { pid: 3, frames: 30 },
  ]);
});

test('a fault takes frames from a process of lower priority', async () => {
  const twin = snippet(loop(50, 8, 'sleep_ms(300);'));
  const { stats } = await runChecked([twin, twin], { frames: 64, allocation: 'priority', nice: [0, 5] });
  const [high, low] = stats.processes.map(({ faults }) => faults.major);
  expect(high).toBeLessThan(20);
  expect(low).toBeGreaterThan(100);
});

test('four scattering processes thrash under equal shares, and run five times faster under working-set and pff', async () => {
  const programs = Array(4).fill(program('scatter', 100, 60000));
  const equal = await run({ programs, frames: 240, allocation: 'equal' });
  expect(equal.stats.thrashing).not.toBeNull();
  for (const allocation of ['working-set', 'pff']) {
    const { stdout, stats } = await run({ programs, frames: 240, allocation });
    expect(stdout).toBe(equal.stdout);
    expect(5 * stats.cycles).toBeLessThanOrEqual(equal.stats.cycles);
    expect(stats.thrashing).toBeNull();

    // With a short time slice none gets to finish before all four want their pages.
    const crowded = (await run({ programs, frames: 240, allocation, quantum: 20_000 })).stats;
    expect(crowded.loadControl.swapOuts).toBeGreaterThanOrEqual(2);
    expect(5 * crowded.cycles).toBeLessThanOrEqual(equal.stats.cycles);
  }
});

test.each(['working-set:window=20000', 'pff:grow=5000:shrink=20000'])(
  '%s gives frames back after a phase',
  async (allocation) => {
    const { of } = await runSnippet(`{ ${loop(50, 20)} } ${loop(5, 5000, 'sched_yield();')}`, { allocation });
    const quotas = of('quota').map(({ frames }) => frames);
    expect(Math.max(...quotas)).toBeGreaterThanOrEqual(50);
    expect(quotas.at(-1)).toBeLessThan(12);
  },
);

test.each(['working-set', 'pff'])(
  'under %s, a process that never ends does not starve those swapped out',
  async (allocation) => {
    // Each spins until all three have got somewhere, and only one fits.
    const body = `u32 *done = pages(1, MAP_SHARED), me = fork() ? fork() ? 0 : 1 : 2, *area = pages(20, MAP_PRIVATE);
    for (u32 pass = 0; !(done[0] && done[1] && done[2]); pass++) { EACH(i, 20) AT(area, i)++; if (pass == 3) done[me] = 1; }`;
    const { outcome, stats } = await runSnippet(body, {
      frames: 32,
      allocation,
      cost: { instruction: 1000 },
      maxInstructions: 3e7,
    });
    expect(outcome).toBe('finished');
    expect(stats.loadControl.swapIns).toBeGreaterThanOrEqual(2);
  },
);

test.each(['working-set:window=2000', 'pff:grow=500:shrink=2000'])(
  'under %s, a page that leaves the working set stays in memory until its frame is needed',
  async (allocation) => {
    const phases = `u32 *area = pages(40, MAP_PRIVATE);
      EACH(phase, 8) EACH(pass, 20) { EACH(i, 10) AT(area, phase % 4 * 10 + i)++; compute(100); sched_yield(); }`;
    // Nth chance writes back the dirty pages that its hand passes.
    for (const policy of ['clock', 'nth-chance']) {
      const { of, stats } = await runSnippet(phases, { frames: 64, allocation, policy });
      expect(of('trim').length).toBeGreaterThanOrEqual(40);
      expect([stats.evictions, stats.disk.swap.requests]).toEqual([0, 0]);
    }
    const { of } = await runSnippet(phases, { frames: 32, allocation });
    expect(of('trim').map(({ page }) => page)).toContain(of('evict')[0].page);
  },
);

test('pages that have been freed do not make load control swap a process out', async () => {
  const body = `fork();
    EACH(round, 40) { ${loop(8, 1)} munmap(area, 8 * PAGE); sched_yield(); }`;
  const { stats } = await runSnippet(body, { frames: 64, allocation: 'working-set' });
  expect([stats.loadControl.swapOuts, stats.disk.swap.requests]).toEqual([0, 0]);
});

test('a chain of new processes does not keep out a process that needs all of memory', async () => {
  const body = `u32 *done = pages(1, MAP_SHARED);
    if (fork()) { ${loop(40, 1)} sleep_ms(100); AT(done, 0) = 1; }
    else while (!AT(done, 0) && fork() == 0) compute(5000);`;
  const slowCpu = { quantum: 1e7, cost: { instruction: 1000, diskRequest: 1e5 }, maxInstructions: 1e7 };
  const { outcome, stats } = await runSnippet(body, { ...slowCpu, frames: 32, allocation: 'working-set' });
  expect([outcome, stats.loadControl.swapIns > 0]).toEqual(['finished', true]);
});

test('a turn in memory is not wasted, even if one disk request lasts longer than a turn', async () => {
  const programs = Array(4).fill(snippet(loop(6, 2)));
  const { stats } = await runChecked(programs, { frames: 4, allocation: 'working-set', cost: { diskRequest: 1e10 } });
  // That is one turn for each time that a process moves on to another page.
  expect(stats.loadControl.swapIns).toBeLessThanOrEqual(4 * 6 * 2);
});

import { expect, test } from 'vitest';
import { program, runChecked, runSnippet } from '../../support/programs.ts';

const scatter = (options) => runChecked(program('scatter', 24, 600), { frames: 16, ...options });
const PING_PONG =
  'u32 *area = pages(8, MAP_PRIVATE); fork(); EACH(round, 50) { EACH(i, 8) AT(area, i)++; sched_yield(); }';

test('a software-loaded TLB traps on each miss, and costs more than a walk', async () => {
  const [hardware, software] = [
    await scatter({ frames: 64, tlb: 5 }),
    await scatter({ frames: 64, tlb: 5, tlbRefill: 'software' }),
  ];
  expect(software.stdout).toBe(hardware.stdout);
  expect(hardware.stats.tlb.refills).toBe(0);
  expect(software.stats.tlb.refills).toBeGreaterThan(400);
  expect(software.stats.cycles).toBeGreaterThan(hardware.stats.cycles);
});

test.each([
  ['emulated', true, true],
  ['use-only', false, true],
  ['dirty-only', true, false],
  ['hardware', false, false],
])(
  'with %s bits, each missing bit costs faults and clock evicts just the same',
  async (useBits, lacksUse, lacksDirty) => {
    const body =
      'u32 *area = pages(24, MAP_PRIVATE), seed = 1; EACH(i, 400) { u32 page = next_random(&seed) % 24, value = AT(area, page); if (i % 3) AT(area, page) = value + 1; }';
    const [real, other] = [
      await runSnippet(body, { frames: 16, pageout: false }),
      await runSnippet(body, { frames: 16, pageout: false, useBits }),
    ];
    const { byKind } = other.stats.faults;
    expect([byKind['use-bit'] > 0, byKind['dirty-bit'] > 0]).toEqual([lacksUse, lacksDirty]);
    expect(other.of('evict')).toEqual(real.of('evict'));
    expect(other.stats.disk.pagesWritten).toBe(real.stats.disk.pagesWritten);
  },
);

test('address-space ids save the misses that follow a flush on every switch', async () => {
  const misses = async (asids: number) => (await runSnippet(PING_PONG, { asids })).stats.tlb.misses;
  expect(await misses(1)).toBeGreaterThan(10 * (await misses(512)));
});

test("a global entry for the kernel's page survives those flushes", async () => {
  const misses = async (trapPage: string) => (await runSnippet(PING_PONG, { asids: 1, trapPage })).stats.tlb.misses;
  expect((await misses('private')) - (await misses('global'))).toBeGreaterThanOrEqual(100);
});

test('a shared mapping shows synonyms under VIPT, and none with colouring or a small enough cache', async () => {
  const body = `int fd = open("data", 2); u32 *one = map_file(fd, 1, MAP_SHARED), *other = map_file(fd, 1, MAP_SHARED);
    EACH(i, 100) { AT(one, 0) = i; if (AT(other, 0) != i) return 1; }`;
  const synonyms = async (cache: string, colouring: boolean) =>
    (await runSnippet(body, { files: { data: 'x' }, cache, colouring })).stats.cache.synonyms;
  expect(await synonyms('32k:ways=2:index=vipt', false)).toBeGreaterThan(0);
  expect(await synonyms('32k:ways=2:index=vipt', true)).toBe(0);
  expect(await synonyms('32k:ways=8:index=vipt', false)).toBe(0);
});

test('colouring gives neighbouring pages frames that do not conflict in a physically indexed cache', async () => {
  // Touching other pages in between makes the first six take every eighth frame.
  const body = `u32 *area = pages(6, MAP_PRIVATE), *other = pages(42, MAP_PRIVATE);
    EACH(i, 6) { AT(area, i) = 1; EACH(j, 7) AT(other, 7 * i + j) = 1; } EACH(round, 200) EACH(i, 6) AT(area, i);`;
  const conflicts = async (colouring: boolean) =>
    (await runSnippet(body, { cache: '32k:split', colouring })).stats.cache.levels.at(-1).conflict;
  expect(await conflicts(false)).toBeGreaterThan(1000);
  expect(await conflicts(true)).toBeLessThan(50);
});

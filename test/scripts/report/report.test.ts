import { applyPatches } from 'immer';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { reportTo } from '../../../scripts/report/attach.ts';
import { frameCell } from '../../../scripts/report/cells.ts';
import { EMPTY_PICTURE } from '../../../scripts/report/data.ts';
import { execute } from '../../../scripts/run/execute.ts';
import { DEFAULT_SETTINGS } from '../../../scripts/run/settings.ts';
import { scratchFolder } from '../../support/command.ts';
import { program } from '../../support/programs.ts';
import { workload } from '../../support/workload.ts';

async function report(programs, settings, window?: string, ...others) {
  const path = join(scratchFolder(), 'run.html');
  const plan = { programs, files: [], settings: { ...DEFAULT_SETTINGS, ...settings } };
  const host = { input: () => new Uint8Array(), write() {}, report() {} };
  const result = await execute(plan, host, [reportTo(path, window), ...others]).catch((error) => ({ error }));
  const html = readFileSync(path, 'utf8');
  return { ...result, html, data: JSON.parse(/id="data">(.*?)<\/script>/.exec(html)[1]) };
}

test.each([{ frames: 12 }, { frames: 24, allocation: 'equal', policy: 'nth-chance', prefetch: 2, cluster: 4 }])(
  'at every event the picture of the frames is what the kernel and the page tables say: %j',
  async (settings) => {
    const truth = [];
    const look = ({ kernel, machine }) => {
      const roots = new Map(kernel.inspect.processes().map(({ pid, pageTable }) => [pid, pageTable]));
      const cells = Array.from({ length: settings.frames }, (_, frame) =>
        frameCell(kernel.inspect.frame(frame), roots, machine),
      );
      truth.push(JSON.stringify({ ...cells }));
    };
    const watch = (simulation) => (simulation.onKernelEvent(() => look(simulation)), {});
    const { data } = await report([workload(5, 90)], settings, '1:1100', watch);
    expect(data.steps.length).toBeGreaterThan(1000);
    let picture = EMPTY_PICTURE;
    for (const [index, { patches, sentence }] of data.steps.entries()) {
      picture = applyPatches(picture, patches);
      if (JSON.stringify(picture.frames) !== truth[index])
        expect(picture.frames, `${index}: ${sentence}`).toEqual(JSON.parse(truth[index]));
    }
  },
);

test('the charts cover the whole run, the detail covers the chosen window, and reporting changes no counter', async () => {
  const programs = [program('scatter', 40, 2000)];
  const { data, stats } = await report(programs, { frames: 16 }, '5000:20');
  expect([data.firstEvent, data.steps.length]).toEqual([5000, 20]);
  expect(data.charts.events.at(-1)).toBe(data.events);

  const { seconds, majorFaultRate } = data.charts;
  const faults = majorFaultRate.reduce((sum, rate, i) => sum + rate * (seconds[i] - (seconds[i - 1] ?? 0)), 0);
  expect(faults / stats.faults.major).toBeCloseTo(1, 2);
  expect(data.faultLines[0].place).toBe('scatter.c:7');
  const mapped = data.touches.rows.filter(({ pageNumber }) => pageNumber > 0x100 && pageNumber < 0x7ffff);
  expect(mapped).toHaveLength(40);

  const plan = { programs, files: [], settings: { ...DEFAULT_SETTINGS, frames: 16 } };
  expect((await execute(plan, { input: () => new Uint8Array(), write() {}, report() {} })).stats).toEqual(stats);
});

test('a run that ends in an error still gets its page, with the error marked at its event', async () => {
  let events = 0;
  const stopAt30 = (simulation) => {
    simulation.onKernelEvent(() => {
      if (++events === 30) throw new Error('a rule was broken');
    });
    return {};
  };
  const { data } = await report([workload(1, 20)], { frames: 16 }, undefined, stopAt30);
  expect(data.finding).toMatchObject({ event: 30, message: expect.stringContaining('a rule was broken') });
});

test('a window that is not FIRST or FIRST:COUNT is refused', () => {
  for (const window of ['0', '5:', 'a', '3-9'])
    expect(() => reportTo('unused.html', window)).toThrow(/--report-window must be/);
});

// The commands of the manual draw the lectures' curves.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { packagePath } from '../../../../scripts/common/node/package-root.ts';
import { pagelab, scratchFolder } from '../../../support/command.ts';

const manual = readFileSync(packagePath('scripts/cli/experiment/README.md'), 'utf8');

/** Runs the manual's command that varies `key`, and returns what gives a curve of its results. */
function curvesOver(key, cwd = scratchFolder()) {
  const [, options] = new RegExp(`^pagelab experiment (.*--vary ${key}=.*)$`, 'm').exec(manual);
  const { results } = JSON.parse(pagelab(['experiment', '--json', ...options.split(' ')], { cwd }).stdout);
  expect(results.filter(({ status }) => status !== 0)).toEqual([]);
  return (figure, where = {}) =>
    results
      .filter((run) => Object.keys(where).every((name) => run[name] === where[name]))
      .map(({ stats }) => figure(stats));
}

const falling = (values) => values.toSorted((a, b) => b - a);

test('CPU use climbs, collapses as processes are added, and stays up under load control', () => {
  const cwd = scratchFolder();
  const curve = curvesOver('copies', cwd);
  const cpu = (allocation) => curve(({ utilisation }) => utilisation.cpu, { allocation });
  const throughput = (allocation) => curve(({ processes, cycles }) => processes.length / cycles, { allocation });
  const [global, controlled] = [cpu('global'), cpu('working-set')];
  expect(global[0]).toBeLessThan(0.8);
  expect(global[2]).toBeGreaterThan(0.9);
  expect(global.slice(2, 7)).toEqual(falling(global.slice(2, 7)));
  expect(Math.max(...global.slice(-3))).toBeLessThan(0.1);
  expect(Math.min(...controlled.slice(1))).toBeGreaterThan(0.8);
  expect(throughput('working-set').at(-1)).toBeGreaterThan(10 * throughput('global').at(-1));
  expect(readFileSync(join(cwd, 'thrashing.svg'), 'utf8')).toMatch(/CPU use of job[^]*>working-set<[^]*Throughput/);
});

test('faults fall as frames are added, with MIN lowest and FIFO highest', () => {
  const curve = curvesOver('frames');
  const faults = ['fifo', 'clock', 'lru', 'min'].map((policy) => curve(({ faults }) => faults.total, { policy }));
  for (const each of faults) expect(each).toEqual(falling(each));
  for (const at of faults[0].keys())
    expect(faults.map((each) => each[at])).toEqual(falling(faults.map((each) => each[at])));
});

test('TLB misses drop once there is an entry for each row of the matrix', () => {
  const misses = curvesOver('tlb')(({ tlb }) => tlb.misses);
  expect(misses.at(-2)).toBeGreaterThan(100 * misses.at(-1));
});

test('read-ahead saves most disk requests', () => {
  const requests = curvesOver('prefetch')(({ disk }) => disk.requests);
  expect(requests).toEqual(falling(requests));
  expect(requests[0]).toBeGreaterThan(3 * requests.at(-1));
});

// Each command that a page offers "to see it" shows its lesson, beside the runs that it is to be compared with.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bundledPrograms } from '../scripts/cc/node/bundled.ts';
import { packagePath } from '../scripts/common/node/package-root.ts';
import { pagelab, scratchFolder } from './support/command.ts';

const JOBS = '--frames 80 --cluster 32 --cost instruction=200';
const FIVE = 'job + job + job + job + job';

const major = ({ faults }) => faults.major;
const misses = ({ tlb }) => tlb.misses;
const cpu = ({ utilisation }) => utilisation.cpu;
const cycles = (stats) => stats.cycles;
/** The command's figure times `factor` is below that of the other run; or the other way round. */
const less = (figure, factor) => (own, other) => expect(figure(own) * factor).toBeLessThan(figure(other));
const more = (figure, factor) => (own, other) => less(figure, factor)(other, own);

function cured(own, other) {
  expect([cpu(own) > 0.8, own.thrashing, own.loadControl.swapOuts > 0]).toEqual([true, null, true]);
  expect(cpu(other)).toBeLessThan(0.15);
}

/** The command, each change to it that gives a run to compare with, and what must hold of their counters. */
// prettier-ignore
const LESSONS = [
  ['hello', [], ({ faults, disk }) => {
    expect([faults.zeroFill > 0, faults.major > 0, faults.total < 12]).toEqual([true, true, true]);
    expect(disk.pagesRead).toBeLessThanOrEqual(faults.major + 1);
  }],
  ['stack 100', [['100', '10']], (own, other) => expect(own.faults.zeroFill - other.faults.zeroFill).toBeCloseTo(90, -1)],
  ['--frames 32 matrix columns', [['columns', 'rows']], more(({ faults }) => faults.total, 100)],
  ['--frames 32 --cost instruction=200 --watermarks 4,8 mergesort', [['--watermarks 4,8', '--pageout off']], (own, other) => {
    less(cycles, 1.05)(own, other);
    expect([own.evictionsBy.daemon, other.evictionsBy['direct-reclaim']]).toEqual([own.evictions, other.evictions]);
  }],
  ['--frames 8 shared', [], ({ faults }) => expect([faults.byKind['swap-in'] > 8, faults.cowCopies < 4]).toEqual([true, true])],
  ['cow 4', [['4', '16']], (own, other) => expect(other.faults.cowCopies - own.faults.cowCopies).toBe(12)],
  ['--frames 16 mapfile', [['--frames 16 ', '']], (own, other) => {
    more(({ faults }) => faults.byKind['file-in'], 2)(own, other);
    expect(own.faults.byKind['swap-in']).toBeLessThan(4);
  }],
  ['--frames 64 --swap 512 demo + hog', [['--swap 512 ', '']], (...runs) =>
    expect(runs.map(({ processes }) => processes.slice(0, 2).map(({ status }) => status))).toEqual([[0, 137], [0, 0]])],
  [`${JOBS} --allocation equal ${FIVE}`, [['job + job + ', '']], (own, other) =>
    expect([own.thrashing !== null, cpu(own) < 0.15, cpu(other) > 0.8]).toEqual([true, true, true])],
  ['--frames 80 --cost instruction=200 --allocation proportional job 10 + job 50', [['proportional', 'equal']], (own, other) => {
    less(({ evictions }) => evictions + 1, 20)(own, other);
    less(cycles, 1.2)(own, other);
  }],
  ['--frames 64 --allocation priority --nice 0,10 zipf + zipf', [['--nice 0,10 ', '']], (own, other) => {
    less(major, 1.5)(...own.processes);
    expect(major(other.processes[0]) / major(other.processes[1])).toBeCloseTo(1, 0.5);
  }],
  [`${JOBS} --allocation working-set ${FIVE}`, [['working-set', 'equal']], cured],
  [`${JOBS} --allocation pff ${FIVE}`, [['pff', 'equal']], cured],
  ['--frames 256 --watermarks 32,64 --disk-scheduler fair --stats stats.json hog 4 + job 4', [['fair', 'fcfs']],
    less(({ processes }) => processes[1].endedAtCycle, 3)],
  ['--frames 32 --prefetch 8 loop 64 10', [['--prefetch 8 ', '']], less(major, 2.5)],
  ['--frames 64 --cluster 8 hog', [['--cluster 8 ', '']], less(({ disk }) => disk.requests, 4)],
  ['--tlb 8 --tlb-refill software loop 16 10000', [['software', 'hardware']], (own, other) => {
    more(cycles, 1.3)(own, other);
    expect(misses(own) / misses(other)).toBeCloseTo(1);
  }],
  ['--frames 24 --use-bits emulated zipf', [['emulated', 'hardware']], (own, other) => {
    more(({ faults }) => faults.minor, 10)(own, other);
    expect(major(own) / major(other)).toBeCloseTo(1, 1);
  }],
  ['--cache 32k:index=vipt --colouring on alias', [[' on', ' off']], less(({ cache }) => cache.synonyms + 1, 10)],

  ['--engine interpret mergesort', [['interpret', 'translate']], (own, other) => expect(own).toEqual(other)],
  ['--quantum 10000 --log run.jsonl phases + phases', [['--quantum 10000 ', '']], more(({ switches }) => switches, 5)],
  ['--tlb 16 matrix columns', [['columns', 'rows']], more(misses, 100)],
  ['--tlb 16 --tlb-ways 2 --tlb-replacement lru zipf', [['lru', 'fifo']], less(misses, 1.1)],
  ['--tlb 16 --tlb-second-level 128 matrix columns', [['--tlb-second-level 128 ', '']],
    less(({ tlb }) => tlb.misses - tlb.secondLevelHits, 100)],
  ['--asids 1 --trap-page global --quantum 10000 phases + phases', [['--asids 1 ', ''], ['global', 'private']], (own, tagged, unshared) => {
    more(misses, 3)(own, tagged);
    expect((misses(unshared) - misses(own)) / own.switches).toBeCloseTo(1, 0);
  }],
  ['--tlb 5 --tlb-refill software --trap-page locked loop', [['--trap-page locked ', '']], more(misses, 1.02)],
  ['--cache 8k:split,64k:ways=4 matrix columns', [['columns', 'rows']], more(({ cache }) => cache.levels[1].misses, 10)],
  ['--cache 32k:index=vipt alias', [['vipt', 'pipt']], more(({ cache }) => Math.min(cache.synonyms, cache.staleLoads), 10)],
  ['--warm --tlb 0 loop 4 10000', [['--tlb 0', '--tlb 64']], more(({ effectiveAccessTime }) => effectiveAccessTime, 19)],
  ['--tlb 4 --cache 32k:ways=8:index=vivt loop 6 10000', [['vivt', 'vipt']], less(misses, 200)],
  ['--frames 16 --cost disk-request=100000 demo', [['--cost disk-request=100000 ', '']], (own, other) => {
    less(cycles, 20)(own, other);
    expect(own.disk.requests / other.disk.requests).toBeCloseTo(1, 1);
  }],

  ['--frames 12 hotcold mixed', [['mixed', 'grouped']], more(major, 100)],
  ['--frames 32 --prefetch 4 --cluster 4 mergesort', [['--prefetch 4 --cluster 4 ', '']], less(cycles, 2)],
  ['--frames 80 --cost instruction=200 job + job + job', [['80', '40'], ['job + job + ', '']], (own, crowded, alone) =>
    expect([cpu(own) > 0.9, cpu(crowded) < 0.15, cpu(alone) < 0.8]).toEqual([true, true, true])],
];

const known = new Map();

function statsOf(command) {
  if (!known.has(command)) {
    const cwd = scratchFolder();
    const { status, stderr } = pagelab(['run', '--stats', 'stats.json', ...command.split(' ')], { cwd });
    expect(status, stderr).toBe(0);
    known.set(command, JSON.parse(readFileSync(join(cwd, 'stats.json'), 'utf8')));
  }
  return known.get(command);
}

test('these are the commands that the pages and the programs offer', () => {
  const pages = ['kernel/README.md', 'machine/README.md'].map((page) => readFileSync(packagePath(page), 'utf8'));
  const text = [...pages, ...bundledPrograms().map(({ watchFor }) => watchFor)].join('\n');
  expect(LESSONS.map(([command]) => command).filter((command) => !text.includes(`pagelab run ${command}\``))).toEqual(
    [],
  );
});

test.each(LESSONS)('%s', (command, changes, check) => {
  check(statsOf(command), ...changes.map(([from, to]) => statsOf(command.replace(from, to))));
});

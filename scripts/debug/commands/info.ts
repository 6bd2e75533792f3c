// `info`: the state of the machine and the kernel, a topic at a time.

import { REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import { type DiskRequest, ENTRIES_PER_TABLE, type Frame, frameOf, Pte } from '../../../machine/hardware.ts';
import { columns, grouped, hex } from '../../host/terminal.ts';
import { processCell } from '../../report/cells.ts';
import { collectStats } from '../../run/stats.ts';
import { summarise } from '../../run/summary.ts';
import { FLAG_KEY, flagsOf, frameRows, pageName, processRows, tlbRows } from '../views.ts';
import { choose, type Command, type Debugger, whole } from './command.ts';
import { listLocals } from './program.ts';
import { listPoints } from './stopping.ts';

type Topic = (debug: Debugger, pid: number | undefined) => string;

const table = (header: string[], rows: string[][], otherwise: string): string =>
  rows.length > 0 ? columns([header, ...rows]) : otherwise;

/** "1-4 9" for 1, 2, 3, 4 and 9. */
function ranges(numbers: readonly number[]): string {
  const parts = numbers.map((number, i) =>
    numbers[i - 1] !== number - 1 ? ` ${number}` : numbers[i + 1] === number + 1 ? '' : `-${number}`,
  );
  return parts.join('').trim() || 'none';
}

const pageTable: Topic = ({ target, timeline }, pid) => {
  const process = target.process(pid);
  const { inspect } = timeline.simulation.machine;
  const indexes = [...Array(ENTRIES_PER_TABLE).keys()];
  const rows = indexes.flatMap((upper) => {
    const pointer = inspect.word(process.pageTable, upper);
    const entries =
      pointer & Pte.VALID
        ? indexes.map((lower) => [upper * ENTRIES_PER_TABLE + lower, inspect.word(frameOf(pointer), lower)])
        : [];
    return entries
      .filter(([, entry]) => entry !== 0)
      .map(([page, entry]) => [pageName(page), String(frameOf(entry)), flagsOf(entry)]);
  });
  return `process ${process.pid}, root in frame ${process.pageTable}; ${FLAG_KEY}\n${table(['page', 'frame', 'bits'], rows, 'Nothing is mapped.')}`;
};

const TOPICS: Record<string, Topic> = {
  registers({ target }, pid) {
    const { pc, registers } = target.registersOf(target.process(pid));
    const cells = registers.map((value, index) =>
      index === 0 ? ['pc', hex(pc)] : [REGISTER_NAMES[index], hex(value)],
    );
    return columns(Array.from({ length: 8 }, (_, row) => cells.slice(4 * row, 4 * row + 4).flat()));
  },
  locals: listLocals,
  breakpoints: listPoints,
  processes: ({ target }) =>
    table(['pid', 'program', 'parent', 'pages', 'state'], processRows(target), 'There are no processes.'),
  regions({ target }, pid) {
    const rows = target.process(pid).regions.map((region) => {
      const [{ label }] = processCell({ ...target.process(pid), regions: [region] }).regions;
      return [
        hex(region.start * 4096),
        hex(region.end * 4096),
        String(region.end - region.start),
        `${label}${region.shared ? ', shared' : ''}${region.locked ? ', locked' : ''}`,
      ];
    });
    return table(['start', 'end', 'pages', 'holds'], rows, 'There are no regions.');
  },
  pagetable: pageTable,
  tlb: ({ target }) => table(['slot', 'space', 'page', 'frame', 'bits'], tlbRows(target), 'The TLB is empty.'),
  frames: ({ target }) =>
    table(['frame', 'page', 'state', 'bits', 'mapped by'], frameRows(target), 'Every frame is empty.'),
  freelist({ timeline }) {
    const { inspect } = timeline.simulation.kernel;
    const [free, marks] = [inspect.freeList(), inspect.watermarks()];
    const kept = free.filter((frame) => inspect.frame(frame));
    const daemon = marks ? `the daemon starts below ${marks.low} and stops at ${marks.high}` : 'there is no daemon';
    return `${free.length} free; ${daemon}\nin order: ${ranges(free)}\nstill holding a page: ${ranges(kept)}`;
  },
  swap({ timeline: { simulation } }) {
    const slots = simulation.kernel.inspect.swapSlots();
    const shared = slots.filter(({ sharers }) => sharers > 1).map(({ slot }) => slot);
    return `${slots.length} of ${grouped(simulation.machineOptions.swapBlocks)} slots in use: ${ranges(slots.map(({ slot }) => slot))}\nshared by copies: ${ranges(shared)}`;
  },
  policy({ timeline }) {
    const sets = timeline.simulation.kernel.inspect
      .policies()
      .map(({ owner, size, hand, lists = {}, notes = new Map<Frame, string>(), values = {} }) =>
        [
          `${timeline.plan.settings.policy}, ${owner === 1 ? 'common set' : `process ${owner}`}: ${size} frames${hand === undefined ? '' : `; the hand is at frame ${hand}`}`,
          ...Object.entries(lists).map(([name, frames]) => `  ${name}, oldest first: ${ranges(frames)}`),
          ...Object.entries(values).map(([name, value]) => `  ${name}: ${value}`),
          ...Array.from(notes, ([frame, note]) => `  frame ${frame}: ${note}`),
        ].join('\n'),
      );
    return sets.join('\n');
  },
  disk({ timeline }) {
    const { inspect } = timeline.simulation.machine;
    const { current, doneAt, waiting } = inspect.diskQueue();
    const row = ({ direction, block, frames }: DiskRequest, when: string): string[] => [
      direction,
      String(block),
      frames.join(' '),
      when,
    ];
    const rows = [
      ...(current ? [row(current, `ends in ${grouped(Math.max(0, doneAt - inspect.cycles))} cycles`)] : []),
      ...waiting.map((each) => row(each, 'queued')),
    ];
    return table(['request', 'block', 'frames', 'when'], rows, 'The disk is idle.');
  },
  cache({ timeline: { simulation } }) {
    const counts = simulation.machine.counters().cache?.levels ?? [];
    const rows = simulation.machine.inspect
      .caches()
      .map(({ name, sets, ways, blockBytes, contents }, level) =>
        [
          name,
          sets,
          ways,
          blockBytes,
          contents.reduce((sum, set) => sum + set.lines.length, 0),
          counts[level].hits,
          counts[level].misses,
          counts[level].synonyms,
        ].map(String),
      );
    return table(
      ['cache', 'sets', 'ways', 'block', 'lines held', 'hits', 'misses', 'synonyms'],
      rows,
      'There is no cache; --cache adds one.',
    );
  },
  stats({ timeline: { simulation, stop, plan } }) {
    const soFar = (): ReturnType<typeof collectStats> =>
      collectStats(
        simulation.machine.counters(),
        simulation.tally,
        simulation.machineOptions,
        simulation.kernel.inspect,
      );
    return summarise(
      stop.result?.stats ?? { ...soFar(), leaked: { frames: 0, swapSlots: 0, kernelFrames: 0 } },
      plan.settings,
    ).trim();
  },
};

export const INFO: Command = {
  name: 'info',
  aliases: ['i'],
  help: `show ${Object.keys(TOPICS).join(', ')}`,
  topics: Object.keys(TOPICS),
  examples: ['info frames', 'info pagetable 3'],
  run(debug, rest) {
    const [word, pid] = rest.split(/\s+/);
    const topic = word === 'r' ? 'registers' : choose(word, Object.keys(TOPICS), 'a topic');
    return TOPICS[topic](debug, pid === undefined ? undefined : whole(pid, 'The process'));
  },
};

// `info`: the state of the machine and the kernel, a topic at a time.

import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import { type DiskRequest, ENTRIES_PER_TABLE, type Frame, frameOf, PAGE_SIZE, Pte } from '../../../machine/hardware.ts';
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
  const heading = `process ${process.pid}, root in frame ${process.pageTable}; ${FLAG_KEY}`;
  return `${heading}\n${table(['page', 'frame', 'bits'], rows, 'Nothing is mapped.')}`;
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
        hex(region.start * PAGE_SIZE),
        hex(region.end * PAGE_SIZE),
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
    const inUse = `${slots.length} of ${grouped(simulation.machineOptions.swapBlocks)} slots in use`;
    return `${inUse}: ${ranges(slots.map(({ slot }) => slot))}\nshared by copies: ${ranges(shared)}`;
  },
  policy({ timeline }) {
    const lines = timeline.simulation.kernel.inspect.policies().flatMap((policy) => {
      const { owner, size, hand, lists = {}, notes = new Map<Frame, string>(), values = {} } = policy;
      const whose = owner === KERNEL_PID ? 'common set' : `process ${owner}`;
      const handPlace = hand === undefined ? '' : `; the hand is at frame ${hand}`;
      return [
        `${timeline.plan.settings.policy}, ${whose}: ${size} frames${handPlace}`,
        ...Object.entries(lists).map(([name, frames]) => `  ${name}, oldest first: ${ranges(frames)}`),
        ...Object.entries(values).map(([name, value]) => `  ${name}: ${value}`),
        ...Array.from(notes, ([frame, note]) => `  frame ${frame}: ${note}`),
      ];
    });
    return lines.join('\n');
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
  cache({ timeline }) {
    const { machine } = timeline.simulation;
    const counts = machine.counters().cache?.levels ?? [];
    const rows = machine.inspect.caches().map(({ name, sets, ways, blockBytes, contents }, level) => {
      const held = contents.reduce((sum, set) => sum + set.lines.length, 0);
      const { hits, misses, synonyms } = counts[level];
      return [name, sets, ways, blockBytes, held, hits, misses, synonyms].map(String);
    });
    const header = ['cache', 'sets', 'ways', 'block', 'lines held', 'hits', 'misses', 'synonyms'];
    return table(header, rows, 'There is no cache; --cache adds one.');
  },
  stats({ timeline: { simulation, stop, plan } }) {
    const { machine, tally, machineOptions, kernel } = simulation;
    const stats = stop.result?.stats ?? {
      ...collectStats(machine.counters(), tally, machineOptions, kernel.inspect),
      leaked: { frames: 0, swapSlots: 0, kernelFrames: 0 },
    };
    return summarise(stats, plan.settings).trim();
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

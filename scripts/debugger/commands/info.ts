// `info`: the state of the machine and the kernel, a topic at a time.

import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { FLOAT_REGISTER_NAMES, REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import { type DiskRequest, FLOAT_WORDS, type Frame, frameOf, PAGE_SIZE } from '../../../machine/hardware.ts';
import { entriesUnder } from '../../auditor/view/table-walk.ts';
import { columns, grouped, hex } from '../../common/text.ts';
import { processCell } from '../../report/cells.ts';
import { collectStats } from '../../simulation/stats.ts';
import { summarise } from '../../simulation/summary.ts';
import { FLAG_KEY, flagsOf, pageName } from '../../simulation/kernel-code/show.ts';
import { floatIn } from '../expression.ts';
import { frameRows, processRows, tlbRows } from '../views.ts';
import { listChanges } from './changing.ts';
import { choose, type Command, type Debugger, type Reply, whole } from './command.ts';
import { listPoints } from './stopping.ts';
import { listLocals } from './variables.ts';

type Topic = (debug: Debugger, pid: number | undefined) => Reply;

const table = (header: string[], rows: string[][], otherwise: string): string =>
  rows.length > 0 ? columns([header, ...rows]) : otherwise;

/** "1-4 9" for 1, 2, 3, 4 and 9. */
function ranges(numbers: readonly number[]): string {
  const parts = numbers.map((number, i) =>
    numbers[i - 1] !== number - 1 ? ` ${number}` : numbers[i + 1] === number + 1 ? '' : `-${number}`,
  );
  return parts.join('').trim() || 'none';
}

const pageTable: Topic = ({ target }, pid) => {
  const process = target.process(pid);
  const rows = entriesUnder(target.timeline.simulation, process.pageTable).map(({ page, pages, entry }) => [
    pageName(page),
    String(frameOf(entry)),
    flagsOf(entry) + (pages > 1 ? ' megapage' : ''),
  ]);
  const heading = `The page table of process ${process.pid} has its root in frame ${process.pageTable}.\nKey: ${FLAG_KEY}`;
  return `${heading}\n${table(['page', 'frame', 'bits'], rows, 'Nothing is mapped.')}`;
};

/** For what only a kernel's own inspector knows. */
const described =
  (topic: Topic): Topic =>
  (debug, pid) =>
    debug.target.describesMemory
      ? topic(debug, pid)
      : 'This kernel has no inspector, so the debugger cannot show this topic. Stop in the kernel, and `print` its fields.';

const TOPICS: Record<string, Topic> = {
  registers({ target }, pid) {
    const { pc, registers } = target.registersOf(target.process(pid));
    const cells = registers.map((value, index) =>
      index === 0 ? ['pc', hex(pc)] : [REGISTER_NAMES[index], hex(value)],
    );
    return columns(Array.from({ length: 8 }, (_, row) => cells.slice(4 * row, 4 * row + 4).flat()));
  },
  float({ target }, pid) {
    const words = target.floatsOf(target.process(pid));
    const cells = FLOAT_REGISTER_NAMES.map((name, index) => [name, String(floatIn(words, index))]);
    const rows = Array.from({ length: 8 }, (_, row) => cells.slice(4 * row, 4 * row + 4).flat());
    return columns([...rows, ['fcsr', hex(words[FLOAT_WORDS - 1])]]);
  },
  locals: listLocals,
  breakpoints: listPoints,
  changes: listChanges,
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
    table(
      ['frame', 'page', 'state', 'bits', 'mapped by'],
      frameRows(target),
      target.describesMemory ? 'Every frame is empty.' : 'No frame is mapped.',
    ) + (target.describesMemory ? '' : '\nThis kernel has no inspector, so only mapped frames are known.'),
  freelist: described(({ timeline }) => {
    const { inspect } = timeline.simulation.kernel;
    const [free, marks] = [inspect.freeList(), inspect.watermarks()];
    const kept = free.filter((frame) => inspect.frame(frame));
    const daemon = marks
      ? `The page-out daemon starts when the list is shorter than ${marks.low}, and stops at ${marks.high}.`
      : 'There is no page-out daemon.';
    return `The free list has ${free.length} frames. ${daemon}\nFree frames, in order: ${ranges(free)}\nFree frames that still hold a page: ${ranges(kept)}`;
  }),
  swap({ target, timeline: { simulation, auditor } }) {
    if (!target.describesMemory)
      return `Slots that have ever been written: ${ranges([...auditor.view.slotsWritten].sort((a, b) => a - b))}`;
    const slots = simulation.kernel.inspect.swapSlots();
    const shared = slots.filter(({ sharers }) => sharers > 1).map(({ slot }) => slot);
    const inUse = `${slots.length} of ${grouped(simulation.machineOptions.swapBlocks)} slots are in use`;
    return `${inUse}: ${ranges(slots.map(({ slot }) => slot))}\nSlots that several pages share: ${ranges(shared)}`;
  },
  policy: described(({ timeline }) => {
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
  }),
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
    return table(header, rows, 'The machine has no cache. The option --cache adds one.');
  },
  stats({ timeline: { simulation, stop, plan } }) {
    const stats = stop.result?.stats ?? {
      ...collectStats(simulation),
      leaked: { frames: 0, swapSlots: 0, kernelFrames: 0 },
    };
    return summarise(stats, plan.settings).trim();
  },
};

export const INFO: Command = {
  name: 'info',
  aliases: ['i'],
  help: `Show one part of the state: ${Object.keys(TOPICS).join(', ')}.`,
  topics: Object.keys(TOPICS),
  examples: ['info frames', 'info pagetable 3'],
  run(debug, rest) {
    const [word, pid] = rest.split(/\s+/);
    const topic = word === 'r' ? 'registers' : word === 'c' ? 'cache' : choose(word, Object.keys(TOPICS), 'a topic');
    return TOPICS[topic](debug, pid === undefined ? undefined : whole(pid, 'The process'));
  },
};

// The commands that explain paging: who maps a frame, how an address translates, and how a page came to be where it is.

import type { KernelEvent } from '../../../kernel/events.ts';
import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { type Frame, frameOf, type PageNumber, Pte } from '../../../machine/hardware.ts';
import { describeEvent } from '../../events/describe.ts';
import { checkOutputs } from '../../host/output-file.ts';
import { columns, hex } from '../../host/terminal.ts';
import { UserError } from '../../host/user-error.ts';
import { reportTo } from '../../report/attach.ts';
import { unmappedCell } from '../../report/cells.ts';
import type { FrameCell } from '../../report/data.ts';
import type { Attachment } from '../../run/attachment.ts';
import { fromKernelString } from '../../run/boot-disk.ts';
import type { Moves } from '../timeline.ts';
import { flagsOf, frameCells, pageName } from '../views.ts';
import { addressOf, type Command, type Debugger, frameNumber, type Reply } from './command.ts';

const STORY: readonly KernelEvent['type'][] = [
  'zero-fill',
  'page-in',
  'prefetch',
  'reclaim',
  'map',
  'cow-share',
  'cow-copy',
  'evict',
  'write-back',
];
const MAX_STORY = 40;
const FRAMES_PER_ROW = 16;
const EVENTS_IN_REPORT = 2000;

function translate(debug: Debugger, rest: string): string {
  const [address, process] = [addressOf(debug, rest), debug.target.process()];
  const { tlb, levels, mapping } = debug.target.explain(process, address);
  const [page, offset] = [address >>> 12, address & 0xfff];
  const known = debug.timeline.simulation.kernel.inspect.page(process.pid, page as PageNumber);
  const isLegal = process.regions.some(({ start, end }) => page >= start && page < end);
  const absence = known
    ? `page #${known.page} is ${unmappedCell(known).where}`
    : isLegal
      ? 'the page has never been touched'
      : 'no region is there';
  return [
    `${hex(address)} in process ${process.pid}: page ${pageName(page)} (root index ${page >>> 10}, leaf index ${page & 1023}), offset 0x${offset.toString(16)}`,
    `TLB:  ${tlb[0] ? `hit in slot ${tlb[0].slot}${tlb[0].level === 2 ? ' of the second level' : ''}: frame ${frameOf(tlb[0].entry)}, ${flagsOf(tlb[0].entry)}` : 'miss'}`,
    ...levels.map(
      ({ table, index, entry }, depth) =>
        `${depth === 0 ? 'root' : 'leaf'}: frame ${table}[${index}] = ${hex(entry)}: ${entry & Pte.VALID ? `frame ${frameOf(entry)}, ${flagsOf(entry)}` : 'not valid'}`,
    ),
    mapping ? `physical address ${hex(mapping.frame * 4096 + offset)}` : `an access would fault: ${absence}`,
  ].join('\n');
}

function* why(debug: Debugger, rest: string): Moves {
  const { timeline, target } = debug;
  const [pageNumber, { pid }] = [addressOf(debug, rest) >>> 12, target.process()];
  const view = timeline.simulation.kernel.inspect.page(pid, pageNumber as PageNumber);
  if (!view) return debug.print(`Page ${pageName(pageNumber)} of process ${pid} has never been touched.`);

  // A copy's story starts with that of its original, up to the moment of the copy.
  const line: number[] = [view.page];
  while (timeline.originals.has(line[0])) line.unshift(timeline.originals.get(line[0])!);
  const rows: string[][] = [];
  const onEvent = (event: KernelEvent): undefined => {
    if (event.type === 'cow-copy' && event.page === line[1]) line.shift();
    if (!('page' in event) || event.page !== line[0] || !STORY.includes(event.type)) return;
    const cause = event.type === 'evict' && timeline.pid !== KERNEL_PID ? ` (for process ${timeline.pid})` : '';
    rows.push([String(timeline.now.events), fromKernelString(describeEvent(event)) + cause]);
  };
  yield* debug.travel.replayToHere({ onEvent });
  if (timeline.stop.event) onEvent(timeline.stop.event);
  const where = view.state === 'resident' ? `in frame ${view.frame}` : unmappedCell(view).where;
  const skipped = rows.length > MAX_STORY ? [['', `(${rows.length - MAX_STORY} earlier events)`]] : [];
  debug.print(
    `Page ${pageName(pageNumber)} of process ${pid} is page #${view.page}, now ${where}.\n${columns([...skipped, ...rows.slice(-MAX_STORY)], 'rl')}`,
  );
}

function mapCell(cell: FrameCell | undefined): string {
  if (!cell || cell.state === 'reclaimable') return '.';
  const owners = new Set(cell.mappings.map(({ pid }) => pid));
  const who = cell.mappings.some((mapping) => mapping.copyOnWrite)
    ? 'C'
    : owners.size > 1
      ? 'S'
      : ([...owners][0] ?? '-');
  return `${who}${cell.dirty ? 'd' : ''}${cell.used ? 'u' : ''}${cell.pinned ? 'p' : ''}${cell.inTransit ? 't' : ''}`;
}

function map({ target, timeline }: Debugger): string {
  const hands = timeline.simulation.kernel.inspect.policies().map(({ hand }) => hand);
  const cells = frameCells(target).map((cell, frame) => (hands.includes(frame as Frame) ? '>' : '') + mapCell(cell));
  const rows = Array.from({ length: Math.ceil(cells.length / FRAMES_PER_ROW) }, (_, row) => [
    `${row * FRAMES_PER_ROW}:`,
    ...cells.slice(row * FRAMES_PER_ROW, (row + 1) * FRAMES_PER_ROW),
  ]);
  const shown = rows.filter((row, index) => index === 0 || row.slice(1).some((cell) => cell !== '.'));
  const key =
    ". free, a pid, S shared, C copy-on-write, - unmapped; d dirty, u used, p pinned, t in transit; > the clock's hand";
  return `${columns(shown, 'r')}\n${key}${shown.length < rows.length ? '; rows of free frames are left out' : ''}`;
}

function* report(debug: Debugger, path: string): Moves {
  if (!/\.html?$/i.test(path)) throw new UserError('Name the page, ending in .html.');
  const { now, plan } = debug.timeline;
  checkOutputs(
    [path],
    plan.programs.map(({ name }) => name),
  );
  const attach = reportTo(path, String(Math.max(1, now.events - EVENTS_IN_REPORT + 1)));
  let attachment: Attachment | undefined;
  let failure: unknown;
  const prepare = (simulation: Parameters<typeof attach>[0]): void => {
    try {
      attachment = attach(simulation);
    } catch (error) {
      failure = error;
    }
  };
  yield* debug.travel.replayToHere({ restart: { prepare } });
  if (!attachment) throw failure;
  const { kind, words, result } = debug.timeline.stop;
  void attachment.close?.(result, kind === 'broken' ? new UserError(words) : undefined);
  debug.print(`Wrote ${path}, up to event ${now.events}.`);
}

export const PAGING: readonly Command[] = [
  {
    name: 'rmap',
    help: 'show who maps a frame',
    examples: ['rmap 3'],
    run(debug: Debugger, rest: string): Reply {
      const frame = frameNumber(debug, rest);
      const view = debug.timeline.simulation.kernel.inspect.frame(frame as Frame);
      if (!view) return `Frame ${frame} is empty.`;
      const lines = view.mappings.map(({ pid, pageNumber }) => {
        const process = debug.target.findProcess(pid);
        return `  process ${pid}, page ${pageName(pageNumber)}  ${process ? flagsOf(debug.target.explain(process, pageNumber * 4096).levels[1]?.entry ?? 0) : ''}`;
      });
      return [
        `Frame ${frame} holds page #${view.page}, which has ${view.owners} owner${view.owners === 1 ? '' : 's'}.`,
        ...lines,
      ].join('\n');
    },
  },
  {
    name: 'translate',
    help: 'split an address, look in the TLB, and walk the page table',
    examples: ['translate &total', 'translate $pc'],
    run: translate,
  },
  { name: 'why', help: "tell a page's story", examples: ['why &table[100]', 'why 0x15000'], run: why },
  {
    name: 'diff',
    help: 'show what has changed since the stop before',
    examples: ['diff'],
    run: ({ snapshots }) => snapshots.describeChanges(),
  },
  { name: 'map', help: 'draw the frames', examples: ['map'], run: map },
  { name: 'report', help: 'write the report page, up to this moment', examples: ['report now.html'], run: report },
];

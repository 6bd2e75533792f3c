// The commands that explain paging: who maps a frame, how an address translates, and how a page came to be where it is.

import type { KernelEvent } from '../../../kernel/events.ts';
import type { ProcessView } from '../../../kernel/inspect.ts';
import { KERNEL_PID } from '../../../kernel/process/process.ts';
import type { TlbEntry } from '../../../machine/events.ts';
import { ENTRIES_PER_TABLE, type Frame, frameOf, PAGE_SIZE, type PageNumber, Pte } from '../../../machine/hardware.ts';
import { describeEvent } from '../../events/describe.ts';
import { columns, hex } from '../../host/terminal.ts';
import { unmappedCell } from '../../report/cells.ts';
import { fromKernelString } from '../../run/boot-disk.ts';
import type { Moves } from '../move.ts';
import { flagsOf, pageName } from '../views.ts';
import { addressOf, type Command, type Debugger, frameNumber } from './command.ts';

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

function translate(debug: Debugger, rest: string): string {
  const [address, process] = [addressOf(debug, rest), debug.target.process()];
  const { tlb, levels, mapping } = debug.target.explain(process, address);
  const [page, offset] = [(address >>> 12) as PageNumber, address % PAGE_SIZE];
  const split = `page ${pageName(page)} (root index ${page >>> 10}, leaf index ${page % ENTRIES_PER_TABLE})`;
  const walk = levels.map(({ table, index, entry }, depth) => {
    const meaning = entry & Pte.VALID ? describeEntry(entry) : 'not valid';
    return `${depth === 0 ? 'root' : 'leaf'}: frame ${table}[${index}] = ${hex(entry)}: ${meaning}`;
  });
  const outcome = mapping
    ? `physical address ${hex(mapping.frame * PAGE_SIZE + offset)}`
    : `an access would fault: ${whyUnmapped(debug, process, page)}`;
  return [
    `${hex(address)} in process ${process.pid}: ${split}, offset 0x${offset.toString(16)}`,
    `TLB:  ${describeLookup(tlb[0])}`,
    ...walk,
    outcome,
  ].join('\n');
}

const describeEntry = (entry: number): string => `frame ${frameOf(entry)}, ${flagsOf(entry)}`;

function describeLookup(hit: TlbEntry | undefined): string {
  if (!hit) return 'miss';
  return `hit in slot ${hit.slot}${hit.level === 2 ? ' of the second level' : ''}: ${describeEntry(hit.entry)}`;
}

function whyUnmapped({ timeline }: Debugger, { pid, regions }: ProcessView, page: PageNumber): string {
  const known = timeline.simulation.kernel.inspect.page(pid, page);
  if (known) return `page #${known.page} is ${unmappedCell(known).where}`;
  const isLegal = regions.some(({ start, end }) => page >= start && page < end);
  return isLegal ? 'the page has never been touched' : 'no region is there';
}

function reverseMap(debug: Debugger, rest: string): string {
  const { target, timeline } = debug;
  const frame = frameNumber(debug, rest);
  const view = timeline.simulation.kernel.inspect.frame(frame as Frame);
  if (!view) return `Frame ${frame} is empty.`;
  const lines = view.mappings.map(({ pid, pageNumber }) => {
    const process = target.findProcess(pid);
    const flags = process ? flagsOf(target.explain(process, pageNumber * PAGE_SIZE).levels[1]?.entry ?? 0) : '';
    return `  process ${pid}, page ${pageName(pageNumber)}  ${flags}`;
  });
  const owners = `${view.owners} owner${view.owners === 1 ? '' : 's'}`;
  return [`Frame ${frame} holds page #${view.page}, which has ${owners}.`, ...lines].join('\n');
}

function* why(debug: Debugger, rest: string): Moves {
  const { timeline, target } = debug;
  // Findings and events name pages by their numbers.
  const [, numbered] = /^page\s+(\w+)$/.exec(rest) ?? [];
  const [pageNumber, { pid }] = [
    numbered ? addressOf(debug, numbered) : addressOf(debug, rest) >>> 12,
    target.process(),
  ];
  const view = timeline.simulation.kernel.inspect.page(pid, pageNumber as PageNumber);
  const hint = numbered ? '' : ' "why page NUMBER" takes a page number in place of an address.';
  if (!view) return debug.print(`Page ${pageName(pageNumber)} of process ${pid} has never been touched.${hint}`);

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
  const story = columns([...skipped, ...rows.slice(-MAX_STORY)], 'rl');
  debug.print(`Page ${pageName(pageNumber)} of process ${pid} is page #${view.page}, now ${where}.\n${story}`);
}

export const PAGING: readonly Command[] = [
  { name: 'rmap', help: 'show who maps a frame', examples: ['rmap 3'], run: reverseMap },
  {
    name: 'translate',
    help: 'split an address, look in the TLB, and walk the page table',
    examples: ['translate &total', 'translate $pc'],
    run: translate,
  },
  { name: 'why', help: "tell a page's story", examples: ['why &table[100]', 'why 0x15000', 'why page 0x15'], run: why },
  {
    name: 'diff',
    help: 'show what has changed since the stop before',
    examples: ['diff'],
    run: ({ snapshots }) => snapshots.describeChanges(),
  },
];

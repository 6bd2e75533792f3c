// The report of a run: lays the parts out, and keeps them at the same event.

import { duration, grouped } from '../../common/text.ts';
import type { Picture, RunReport } from '../data.ts';
import { button, type Child, element, embeddedData, fill, pageLabel, panel, table } from './dom.ts';
import { describeFrame, FrameGrid } from './frame-grid.ts';
import { History } from './history.ts';
import { drawFreeList, drawStory, drawSwap, drawTlb } from './lists.ts';
import { Player } from './player.ts';
import { runCharts, secondsOf } from './run-charts.ts';
import { drawSpaces } from './spaces.ts';
import { touchMap } from './touch-map.ts';

/** The kinds of event that a lecture jumps between. */
const LANDMARKS = { fault: 'fault', evict: 'eviction', 'cow-copy': 'copy', 'frame-copy': 'copy', spawn: 'new process' };
const FROM_MACHINE =
  'This kernel tells nothing of its memory, so the page shows what the machine saw. A frame that nothing maps may be ' +
  'free or not, and a page that is not mapped is shown where it was last seen.';

const report = embeddedData<RunReport>();
const { steps, firstEvent, finding, isFromMachine } = report;
const lastEvent = firstEvent + steps.length - 1;
const history = new History(steps);
let selection: { frame: number } | { page: number } | undefined;

const player = new Player(steps.length, show);
const grid = new FrameGrid(report.frames, report.framesShown, selectFrame);
const charts = runCharts(report, goToEvent);
const touches = touchMap(report.touches);
const [sentence, clock, notice] = [element('p.sentence'), element('p.clock'), element('p.notice')];
const [spaces, chosen] = [element('div.spaces'), element('section.panel.chosen')];
const [freeList, tlb, swap] = ['free-list', 'tlb', 'swap'].map((name) => element(`section.panel.${name}`));

function selectFrame(frame: number): void {
  selection = { frame };
  show(player.position);
}

function selectPage(page: number): void {
  selection = { page };
  show(player.position);
}

function goToEvent(event: number): void {
  if (event >= firstEvent && event <= lastEvent) return player.goTo(event - firstEvent);
  fill(notice, [
    `Event ${grouped(event)} is outside the detail. To see it, run again with `,
    element('code', `--report-window ${event}`),
  ]);
}

function selected({ frames }: Picture): { frame?: number; page?: number } {
  if (!selection) return {};
  if ('frame' in selection) return { frame: selection.frame, page: frames[selection.frame]?.page };
  const { page } = selection;
  const frame = Object.keys(frames).find((key) => frames[Number(key)].page === page);
  return { page, frame: frame === undefined ? undefined : Number(frame) };
}

function describeSelection({ frames }: Picture, { frame, page }: { frame?: number; page?: number }): Child[] {
  if (!selection) return [element('p.hint', 'Click a frame to see its reverse map, or a page for its story.')];
  const mappings = frame === undefined ? [] : (frames[frame]?.mappings ?? []);
  const places = mappings.map(({ pid, pageNumber }) => `pid ${pid} at ${pageLabel(pageNumber)}`);
  return [
    element('h2', frame === undefined ? `Page #${page} is not in memory.` : describeFrame(frame, frames[frame])),
    frame !== undefined && element('p.reverse-map', `Reverse map: ${places.join(', ') || 'nothing maps it'}.`),
    page !== undefined && drawStory(page, steps, firstEvent, player.position, (position) => player.goTo(position)),
  ];
}

function show(position: number): void {
  const step = steps[position];
  const picture = history.at(position);
  const { frame, page } = selected(picture);
  sentence.textContent = `${step.sentence[0].toUpperCase()}${step.sentence.slice(1)}.`;
  clock.textContent = `Event ${grouped(firstEvent + position)} of ${grouped(report.events)}, at ${duration(secondsOf(step.cycle))}`;
  grid.show(picture, { current: step.frame, selected: frame });
  fill(spaces, drawSpaces(picture, isFromMachine ? 'not seen' : 'untouched', page, selectPage));
  fill(chosen, describeSelection(picture, { frame, page }));
  fill(freeList, isFromMachine ? [element('p.hint', FROM_MACHINE)] : drawFreeList(picture, selectFrame));
  fill(tlb, drawTlb(picture, frame, selectFrame));
  fill(swap, drawSwap(isFromMachine ? 'Swap slots ever written' : 'Swap slots', picture, page, selectPage));
  charts.show(step.cycle);
  touches.show(step.instruction);

  const latest = [...chosen.querySelectorAll<HTMLElement>('.past')].at(-1);
  latest?.parentElement?.scrollTo({ top: latest.offsetTop - latest.parentElement.clientHeight / 2 });
}

function jumpButtons(): HTMLElement[] {
  const kinds = Object.entries(LANDMARKS).filter(([type]) => steps.some((step) => step.type === type));
  return kinds.map(([type, name]) => {
    const jump = (): void => {
      const next = steps.findIndex((step, index) => index > player.position && step.type === type);
      player.goTo(next >= 0 ? next : steps.findIndex((step) => step.type === type));
    };
    return button(`.next-${type}`, `Go to the next ${name}`, jump, `next ${name}`);
  });
}

if (steps.length < report.events) {
  const detail =
    steps.length > 0
      ? `Full detail covers events ${grouped(firstEvent)} to ${grouped(lastEvent)}, shaded in the charts.`
      : 'The window holds no event.';
  fill(notice, [
    `${detail} The charts cover the whole run. Choose other events with `,
    element('code', '--report-window FIRST:COUNT'),
  ]);
}
if (finding)
  player.track.append(
    button('.finding-mark', `Finding after event ${finding.event}`, () => goToEvent(finding.event), '✖ finding'),
  );

const faultRows = report.faultLines.map(({ place, inFunction, major, minor }) => [
  element('code', place),
  inFunction,
  grouped(major),
  grouped(minor),
]);
document.title = `pagelab: ${report.title}`;
fill(document.body, [
  element(
    'header',
    element('div.heading', element('h1', report.title), clock, element('div.jumps', ...jumpButtons())),
    steps.length > 0 && player.node,
    sentence,
    notice,
  ),
  element(
    'main',
    finding &&
      panel('finding.wide', `The run stopped after event ${grouped(finding.event)}`, element('pre', finding.message)),
    steps.length > 0 && element('div.column', grid.node, chosen),
    steps.length > 0 &&
      element(
        'div.column',
        panel(
          'address-spaces',
          element('span', 'Address spaces ', element('small', 'each page shows its frame')),
          spaces,
        ),
      ),
    steps.length > 0 && element('div.lists.wide', freeList, tlb, swap),
    touches.node,
    ...charts.nodes,
    panel('fault-lines', 'Faults by source line', table(['line', 'function', 'major', 'minor'], faultRows)),
    report.summary !== '' && panel('summary', 'Summary', element('pre', report.summary)),
  ),
]);
if (steps.length > 0) player.goTo(0);

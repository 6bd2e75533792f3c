// Picks from the history what concerns one page, frame or process.

import { frameOf } from '../../../machine/hardware.ts';
import { grouped, printable } from '../../common/text.ts';
import { fromKernelString } from '../../simulation/boot-disk.ts';
import { describeEvent } from '../../simulation/describe-event.ts';
import type { ProcessModel } from '../model/process.ts';
import { describeStep } from './describe-step.ts';
import type { Row, Step } from './history.ts';

export interface Topic {
  readonly process?: ProcessModel;
  readonly pageNumber?: number;
  readonly frame?: number;
}

export interface StoryLine {
  /** Counts the rows of the history from 1. */
  readonly id: number;
  /** The kernel's events up to this line. */
  readonly event: number;
  readonly text: string;
  /** Whether it is the kernel's own word. */
  readonly isAnnounced: boolean;
}

const STEPS_TOLD = 10;
const EVENTS_TOLD = 8;
const LEAST_ROUNDS = 3;

/** If the story ends in a loop, one round stands for all. */
function lastOf(lines: readonly StoryLine[], count: number): StoryLine[] {
  for (let period = 1; period < count; period++) {
    let first = lines.length - period;
    while (first > 0 && lines[first - 1].text === lines[first - 1 + period].text) first--;
    const rounds = Math.floor((lines.length - first) / period);
    if (rounds < LEAST_ROUNDS) continue;
    const round = lines.slice(-period).map((line) => ({ ...line, text: `${line.text} (${grouped(rounds)} times)` }));
    return [...lines.slice(0, lines.length - rounds * period), ...round].slice(-count);
  }
  return lines.slice(-count);
}

function pageIn(step: Step): number | undefined {
  if (step.type === 'entry') return step.pageNumber;
  if ('trap' in step) return 'address' in step.trap ? step.trap.address >>> 12 : undefined;
  return 'page' in step ? step.page : step.type === 'user-write' ? step.address >>> 12 : undefined;
}

function framesIn(step: Step): readonly number[] {
  if (step.type === 'entry') return [step.before, step.bits].filter(Boolean).map(frameOf);
  if (step.type === 'frame-copy') return [step.to, step.from];
  return 'request' in step ? step.request.frames : 'frame' in step ? [step.frame as number] : [];
}

const refills = (step: Step, frame: number): boolean =>
  step.type === 'frame-zero' ||
  (step.type === 'frame-copy' && step.to === frame) ||
  (step.type === 'disk-submit' && step.request.direction === 'read');

function lineFor({ id, event, step, process }: Extract<Row, { step: Step }>, frame: number | undefined): StoryLine {
  return { id, event, text: describeStep(step, process?.name ?? 'a process', frame), isAnnounced: false };
}

/** A page is followed into each frame that it is mapped to, until that is refilled, and into the blocks written from it. */
function stepsOf(rows: readonly Row[], { process, pageNumber, frame }: Topic): StoryLine[] {
  const lines: StoryLine[] = [];
  const [homes, blocks] = [new Set<number>(), new Set<number>()];
  const lastRefill = rows.findLast(
    (row) => 'step' in row && framesIn(row.step).includes(frame!) && refills(row.step, frame!),
  );
  // Until its fork, a page was its parent's.
  const birth = rows.find(
    (row) => 'step' in row && row.step.type === 'call' && process && row.step.call.child === process,
  );
  for (const row of rows) {
    if (!('step' in row)) continue;
    const { id, step } = row;
    const isOwn = row.process !== undefined && row.process === (birth && id <= birth.id ? process!.parent : process);
    const frames = framesIn(step);
    let named = frames.find((other) => homes.has(other) || (other === frame && id >= (lastRefill?.id ?? 0)));
    if (step.type === 'disk-submit' && step.request.direction === 'write') {
      const { block } = step.request;
      if (named !== undefined && homes.has(named)) blocks.add(block + frames.indexOf(named));
      else named ??= frames.find((_, index) => blocks.delete(block + index));
    }
    const isOfPage = pageNumber !== undefined && pageIn(step) === pageNumber && (isOwn || !row.process);
    const isOfProcess = isOwn && (row === birth || step.type === 'start' || (pageNumber ?? frame) === undefined);
    const isRoutine = step.type === 'disk-done' && !step.failed && frame !== named;
    if (named !== undefined && refills(step, named)) homes.delete(named);
    if (isOfPage && step.type === 'entry') for (const home of frames) homes.add(home);
    if (isRoutine || !(isOfPage || isOfProcess || named !== undefined)) continue;
    lines.push(lineFor(row, named));
  }
  // Of one that has never run, nothing is known but what the machine did last.
  for (const row of lines.length > 0 ? [] : rows) if ('step' in row) lines.push(lineFor(row, undefined));
  return lastOf(lines, STEPS_TOLD);
}

type Fields = { pid?: number; pageNumber?: number; frame?: number; page?: number; original?: number; child?: number };

function eventsOf(rows: readonly Row[], { process, pageNumber, frame }: Topic): StoryLine[] {
  const all = rows.flatMap((row) => ('announced' in row ? [{ ...row, fields: Object(row.announced) as Fields }] : []));
  const pid = process?.shownPid;
  const isNamed = (fields: Fields): boolean => {
    if (pageNumber !== undefined) return fields.pageNumber === pageNumber && [fields.pid, fields.child].includes(pid);
    return frame !== undefined ? fields.frame === frame : pid !== undefined && fields.pid === pid;
  };
  // A page is followed by its id, which stays with it on the disk and in other address spaces.
  const page = all.findLast(({ fields }) => isNamed(fields) && 'page' in fields)?.fields.page;
  const isPage = (fields: Fields): boolean => page !== undefined && [fields.page, fields.original].includes(page);
  const isEnd = ({ announced, fields }: (typeof all)[number]): boolean =>
    fields.pid === pid && announced?.type === 'exit';
  // The end of a fault comes with the kernel's guess at its kind, which a bug makes untrue.
  const isTold = (row: (typeof all)[number]): boolean =>
    row.announced?.type !== 'fault-done' && (isNamed(row.fields) || isPage(row.fields) || isEnd(row));
  const lines = all.filter(isTold).flatMap(({ id, event, announced }) => {
    try {
      return [{ id, event, text: describeEvent(announced).toString(), isAnnounced: true }];
    } catch {
      // A kernel may announce any nonsense.
      return [];
    }
  });
  return lastOf(lines, EVENTS_TOLD);
}

/** The machine's steps, and then the kernel's events. */
export const storyOf = (rows: readonly Row[], topic: Topic): StoryLine[] =>
  [...stepsOf(rows, topic), ...eventsOf(rows, topic)].map((line) => ({
    ...line,
    text: printable(fromKernelString(line.text)),
  }));

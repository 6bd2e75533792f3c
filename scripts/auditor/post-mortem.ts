// What led to a finding or a crash: the last steps of the page or frame concerned, each with its line of the kernel.

import type { Simulation } from '../simulation/simulation.ts';
import { doerOf, type KernelPlace, nameOfPlace } from '../simulation/kernel-code/stack.ts';
import { Auditor } from './auditor.ts';
import { historyTable, type Places, type Subject } from './finding.ts';
import { pageName } from './view/describe.ts';
import type { Row } from './view/history.ts';
import type { HistoryLine } from './view/history-lines.ts';

export interface PostMortem {
  readonly subject: Subject;
  readonly history: readonly HistoryLine[];
  describe(places?: Places): string;
}

const ALL_FOUND = new Error('the replay has gone far enough');

const whole = (value: unknown): number | undefined => (Number.isInteger(value) ? (value as number) : undefined);

function subjectOf(row: Row): Subject | undefined {
  if ('announced' in row) {
    const { pid, pageNumber, frame } = Object(row.announced);
    if (whole(pid) !== undefined && whole(pageNumber) !== undefined) return { pid, pageNumber };
    return whole(frame) === undefined ? undefined : { frame };
  }
  const [{ observation }, pid] = [row, row.process?.shownPid];
  if (observation.type === 'entry') return { pid, pageNumber: observation.pageNumber };
  if ('trap' in observation && 'address' in observation.trap)
    return { pid, pageNumber: observation.trap.address >>> 12 };
  if ('request' in observation) return { frame: observation.request.frames[0] };
  return observation.type === 'call' ? { pid } : undefined;
}

export function nameOfSubject({ pid, pageNumber, frame }: Subject): string {
  if (pageNumber !== undefined) return `${pageName(pageNumber)}${pid === undefined ? '' : ` of process ${pid}`}`;
  return frame !== undefined ? `frame ${frame}` : `process ${pid}`;
}

/** A panic or a machine check may carry a frame. A student's kernel can throw anything, even an object whose getters throw. */
function frameOfError(thrown: unknown): number | undefined {
  try {
    return whole(Object(thrown).frame);
  } catch {
    return undefined;
  }
}

/** For a crash, the subject is the frame that the error carries, or else whatever the kernel handled last. */
export function postMortemOf(auditor: Auditor, thrown: unknown): PostMortem {
  if (auditor.finding) return auditor.finding;
  const frame = frameOfError(thrown);
  const subject = frame !== undefined ? { frame } : (auditor.history.rows.map(subjectOf).findLast(Boolean) ?? {});
  const history = auditor.view.historyOf(subject).sort((a, b) => a.id - b.id);
  const title = `What happened to ${nameOfSubject(subject)}${frame === undefined ? ', which the kernel handled last' : ''}:`;
  return { subject, history, describe: (places) => historyTable(title, history, places, true).join('\n') };
}

/** A stack at every step would be too slow, so the run is made again, taking one only at the steps that are told. */
export function placesOf(
  { history }: PostMortem,
  replay: (listen: (simulation: Simulation) => void) => void,
  placesIn: (error: Error) => KernelPlace[],
): Places {
  const places = new Map<number, string>();
  const wanted = new Set(history.map(({ id }) => id));
  const onRow = (id: number): void => {
    const place = wanted.delete(id) && doerOf(placesIn(new Error()));
    if (place) places.set(id, nameOfPlace(place));
    if (wanted.size === 0) throw ALL_FOUND;
  };
  try {
    if (wanted.size > 0) replay((simulation) => (new Auditor(simulation).history.onRow = onRow));
  } catch {
    // The replay has come to the last of them, or to the failure.
  }
  return places;
}

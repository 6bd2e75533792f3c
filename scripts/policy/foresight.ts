// When each page of a run is used, kept small enough for runs of billions of references.
//
// A process's references are cut into stages, each touching fewer pages than memory holds, and only a page's first and
// last use in a stage are kept. That loses nothing: between those two uses the page cannot be MIN's victim, because
// some other resident page is not in the stage at all, and so is needed later.

import type { PageId } from '../../kernel/replacement/policy.ts';
import { UserError } from '../host/user-error.ts';

const MOST_ENTRIES = 15_000_000;

/** One process's uses of one page. For each stage: the positions of the first and last, and then their times. */
type Visits = number[];
const [FIRST, LAST, FIRST_TIME, LAST_TIME, FIELDS] = [0, 1, 2, 3, 4];

class History {
  readonly visits = new Map<PageId, Visits>();
  /** The page used at certain positions, by which a second run tells which of its pages is which. */
  readonly landmarks = new Map<number, PageId>();
  length = 0;
  stageStart = 0;
  pagesInStage = 0;
  /** Every reference before this position is a landmark. */
  landmarksUntil = 0;
}

export class Foresight {
  private readonly histories: History[] = [];
  private readonly users = new Map<PageId, number[]>();
  /** Counts the references of all processes. */
  private time = 0;
  private entries = 0;

  constructor(private readonly pagesPerStage: number) {}

  add(pid: number, position: number, page: PageId): void {
    const history = (this.histories[pid] ??= new History());
    if (position < history.length) return;
    history.length = position + 1;
    this.time++;

    let visits = history.visits.get(page);
    if (!visits || position < history.landmarksUntil) {
      history.landmarks.set(position, page);
      this.countEntry();
    }
    if (!visits) {
      history.visits.set(page, (visits = []));
      this.users.set(page, [...(this.users.get(page) ?? []), pid]);
    }
    const latest = visits.length - FIELDS;
    if (latest >= 0 && visits[latest + FIRST] >= history.stageStart) {
      visits[latest + LAST] = position;
      visits[latest + LAST_TIME] = this.time;
      return;
    }
    if (++history.pagesInStage > this.pagesPerStage) [history.stageStart, history.pagesInStage] = [position, 1];
    visits.push(position, position, this.time, this.time);
    this.countEntry();
  }

  /** A store has faulted. Which sharer gets the copy and which the original may differ in another run. */
  expectCopy(pid: number): void {
    const history = (this.histories[pid] ??= new History());
    history.landmarksUntil = history.length + 1;
  }

  landmarkAt(pid: number, position: number): PageId | undefined {
    return this.histories[pid]?.landmarks.get(position);
  }

  /** The earliest time at which some process uses the page, given how far each has got. */
  nextUse(page: PageId, positionOf: (pid: number) => number): number {
    let earliest = Infinity;
    for (const pid of this.users.get(page)!) {
      earliest = Math.min(earliest, nextVisit(this.histories[pid].visits.get(page)!, positionOf(pid)));
    }
    return earliest;
  }

  private countEntry(): void {
    if (++this.entries <= MOST_ENTRIES) return;
    throw new UserError('the run is too long for MIN to remember; give more --frames, or --max-instructions');
  }
}

function nextVisit(visits: Visits, position: number): number {
  let [low, high] = [0, visits.length / FIELDS];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (visits[middle * FIELDS + LAST] >= position) high = middle;
    else low = middle + 1;
  }
  const at = low * FIELDS;
  if (at === visits.length) return Infinity;
  return visits[at + (visits[at + FIRST] >= position ? FIRST_TIME : LAST_TIME)];
}

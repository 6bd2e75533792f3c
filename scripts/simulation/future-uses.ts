// When each page of a run is used, kept small enough for runs of billions of references.
//
// A process's references are cut into intervals, each touching fewer pages than memory holds, and only a page's first and
// last use in an interval are kept. That loses nothing: between those two uses the page cannot be MIN's victim, because
// some other resident page is not in the interval at all, and so is needed later.

import type { PageId } from '../../kernel/replacement/policy.ts';
import { TIME_PER_INSTRUCTION } from '../../machine/events.ts';
import { UserError } from '../common/user-error.ts';
import type { Span } from './positions.ts';

const MOST_ENTRIES = 15_000_000;

/** One process's uses of one page. For each interval: the positions of the first and last, and then their times. */
type Visits = number[];
const [FIRST, LAST, FIRST_TIME, LAST_TIME, FIELDS] = [0, 1, 2, 3, 4];

class History {
  readonly visits = new Map<PageId, Visits>();
  /** The page used at certain positions, by which a second run tells which of its pages is which. */
  readonly anchors = new Map<number, PageId>();
  length = 0;
  intervalStart = 0;
  interval = new Set<PageId>();
  /** Every reference before this position is an anchor. */
  anchorsUntil = 0;
}

export class FutureUses {
  private readonly histories: History[] = [];
  private readonly users = new Map<PageId, number[]>();
  /** Runs on with the positions of all processes. */
  private time = 0;
  private entries = 0;

  constructor(readonly pagesPerInterval: number) {}

  /** The spans are of at most `pagesPerInterval` pages, and so fit in one interval. */
  add(pid: number, spans: readonly Span[]): void {
    const history = (this.histories[pid] ??= new History());
    const { length } = history;
    const fresh = spans.filter(({ last }) => last >= length);
    if (fresh.length === 0) return;
    for (const { page } of fresh) history.interval.add(page);
    if (history.interval.size > this.pagesPerInterval) {
      history.interval = new Set(fresh.map(({ page }) => page));
      history.intervalStart = length;
    }
    for (const span of fresh) this.addVisit(pid, history, span);
    history.length = fresh.at(-1)!.last + 1;
    this.time += history.length - length;
  }

  /** A store has faulted at `position`. Which sharer gets the copy and which the original may differ in another run. */
  expectCopy(pid: number, position: number): void {
    (this.histories[pid] ??= new History()).anchorsUntil = position + TIME_PER_INSTRUCTION;
  }

  anchorAt(pid: number, position: number): PageId | undefined {
    return this.histories[pid]?.anchors.get(position);
  }

  /** The earliest time at which some process uses the page, given how far each has got. */
  nextUse(page: PageId, positionOf: (pid: number) => number): number {
    let earliest = Infinity;
    for (const pid of this.users.get(page)!) {
      earliest = Math.min(earliest, nextVisit(this.histories[pid].visits.get(page)!, positionOf(pid)));
    }
    return earliest;
  }

  private addVisit(pid: number, history: History, { page, first, last }: Span): void {
    let visits = history.visits.get(page);
    if (!visits || first < history.anchorsUntil) {
      history.anchors.set(first, page);
      this.countEntry();
    }
    if (!visits) {
      history.visits.set(page, (visits = []));
      this.users.set(page, [...(this.users.get(page) ?? []), pid]);
    }
    if (visits.length === 0 || visits[visits.length - FIELDS + LAST] < history.intervalStart) {
      visits.push(Infinity, 0, 0, 0);
      this.countEntry();
    }
    // A page may come twice, as its stores are told apart.
    const [latest, toTime] = [visits.length - FIELDS, this.time - history.length];
    if (first < visits[latest + FIRST]) [visits[latest + FIRST], visits[latest + FIRST_TIME]] = [first, first + toTime];
    [visits[latest + LAST], visits[latest + LAST_TIME]] = [last, last + toTime];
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

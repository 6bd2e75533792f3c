// Breakpoints, watchpoints and catchpoints.

import { mapMessages, type Watcher } from './move.ts';

/** A number for each that must match. */
export interface Condition {
  readonly process?: number;
  readonly page?: number;
  readonly frame?: number;
}

/** Its stop message is added to the point's name. */
export interface PointWatcher extends Watcher {
  /** For a change that is seen only after the kernel's line has made it: the step to go back to. */
  readonly cause?: () => number;
  /** Looks once more, for a change that the line under way has made. */
  readonly lookAgain?: () => string | undefined;
}

export interface SourceLine {
  readonly file: string;
  readonly line: number;
}

export interface Point {
  readonly kind: 'Breakpoint' | 'Catchpoint' | 'Watchpoint' | 'Frame watchpoint';
  readonly description: string;
  /** Where a breakpoint stops. */
  readonly lines?: readonly SourceLine[];
  readonly needsTracing?: boolean;
  /** The serial number of the kernel's object that it is on. */
  readonly serial?: number;
  /** Makes a watcher for one move, which begins here or else at the start of the run. */
  watcher(fromHere: boolean): PointWatcher;
}

export class Points {
  readonly all = new Map<number, Point>();
  private made = 0;

  get needTracing(): boolean {
    return [...this.all.values()].some(({ needsTracing }) => needsTracing);
  }

  add(point: Point): number {
    this.all.set(++this.made, point);
    return this.made;
  }

  watchers(fromHere: boolean): (PointWatcher & { readonly number: number })[] {
    return Array.from(this.all, ([number, point]) => {
      const watcher = point.watcher(fromHere);
      const named = (message: string | undefined): string | undefined =>
        message === undefined ? undefined : `${point.kind} ${number}${message && `: ${message}`}`;
      return { ...mapMessages(watcher, named), number, lookAgain: () => named(watcher.lookAgain?.()) };
    });
  }
}

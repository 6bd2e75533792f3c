// The last few lines that each call in progress has begun, gathered while a run is replayed.

import type { Moment } from './moment.ts';

interface Call {
  /** Where its frame begins. A caller's is higher. */
  readonly base: number;
  /** The latest is last. */
  readonly lines: Moment[];
  latestLine: number;
}

export class LineHistory {
  /** The innermost is last. */
  private readonly calls: Call[] = [];

  /** A history that begins in the middle of the run may do so in the middle of a line. */
  constructor(
    private readonly linesKept: number,
    private readonly isFromTheStart: boolean,
  ) {}

  note(moment: Moment, line: number, base: number): void {
    const { calls, linesKept } = this;
    while (calls.length > 0 && calls.at(-1)!.base < base) calls.pop();
    const call = calls.at(-1);
    if (call?.base !== base) {
      calls.push({ base, lines: call || this.isFromTheStart ? [moment] : [], latestLine: line });
    } else if (call.latestLine !== line) {
      call.latestLine = line;
      if (call.lines.push(moment) > 2 * linesKept) call.lines.splice(0, linesKept);
    }
  }

  /** The lines of the call at `base` and then of its callers, the latest first. */
  linesFrom(base: number): Moment[] {
    const lines = this.calls.flatMap((call) => (call.base >= base ? call.lines : []));
    return lines.reverse().slice(0, this.linesKept);
  }

  /** The line that each caller of that call has come to, the innermost first. */
  callersOf(base: number): Moment[] {
    return this.calls.flatMap((call) => (call.base > base ? call.lines.slice(-1) : [])).reverse();
  }
}

// Makes repeated backward steps cheap. The replay for the first step passes the stops of the next few steps, and keeps
// the text of each stop. The run itself goes there only when some other command needs it.

import type { Debugger } from './commands/command.ts';
import { type Move, type Moves, type ReverseMove, withMessage } from './move.ts';
import { describeStop } from './places.ts';
import type { Snapshot } from './snapshots.ts';

export const STOPS_CACHED = 12;

interface CachedStop {
  /** From any earlier moment, it leads here. */
  readonly move: Move;
  readonly text: string;
  readonly snapshot: Snapshot;
}

export class ReverseCache {
  /** The command that the stops are for. */
  private command = '';
  /** The latest is last. */
  private stops: CachedStop[] = [];
  /** Those that have been shown since. The user takes the run to be at the last. */
  private readonly shown: CachedStop[] = [];

  constructor(private readonly debug: Debugger) {}

  /** Goes to the first of `moves`, by way of the others, which lie ever further back. */
  *fill(command: string, moves: readonly ReverseMove[], withInstruction: boolean): Moves {
    const { debug } = this;
    const stops: CachedStop[] = [];
    for (const [index, move] of moves.toReversed().entries()) {
      const stop = withMessage(yield { ...move, restart: index === 0 ? {} : undefined }, move.message);
      if (stop.kind !== 'arrived' || index === moves.length - 1) {
        if (stop.kind === 'arrived') Object.assign(this, { command, stops });
        return debug.arrive(stop, withInstruction);
      }
      debug.selection.reset();
      stops.push({ move, text: describeStop(debug, stop, withInstruction), snapshot: debug.snapshots.look() });
    }
  }

  /** Whether the command could be answered from the cache. */
  answer(command: string): boolean {
    const stop = command === this.command && this.stops.pop();
    if (!stop) return false;
    this.shown.push(stop);
    this.debug.print(stop.text);
    return true;
  }

  /** Brings the run to where the user takes it to be. */
  *catchUp(): Moves {
    const shown = this.shown.splice(0);
    this.stops = [];
    // Only the last two count for `diff`.
    for (const { snapshot } of shown.slice(-2)) this.debug.snapshots.take(snapshot);
    if (shown.length > 0) yield* this.debug.replay(shown.at(-1)!.move);
  }
}

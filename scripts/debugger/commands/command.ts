// What a command is, and how it reads its arguments.

import { UserError } from '../../common/user-error.ts';
import { evaluate, numberOf } from '../expression.ts';
import type { Move, Moves, Stop } from '../move.ts';
import type { Points } from '../points.ts';
import type { Selection } from '../selection.ts';
import type { Snapshots } from '../snapshots.ts';
import type { Target } from '../target.ts';
import type { Timeline } from '../timeline.ts';
import type { Travel } from '../travel.ts';

export interface Debugger {
  readonly timeline: Timeline;
  readonly target: Target;
  readonly points: Points;
  readonly travel: Travel;
  readonly snapshots: Snapshots;
  readonly selection: Selection;
  hasQuit: boolean;
  print(text: string): void;
  /** Says where a move has ended. */
  arrive(stop: Stop, withInstruction?: boolean): void;
  /** Sees to it that the kernel is followed line by line, by a replay to here if need be. */
  trace(): Moves;
  /** Comes afresh to the same moment, or to where `move` leads. */
  replay(move?: Move): Moves;
  /** After a replay: ends the command if that was interrupted. */
  checkArrival(): void;
}

/** Text to print, or moves to make. */
export type Reply = string | Moves<string | void> | void;

export interface Command {
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly help: string;
  readonly examples: readonly string[];
  /** Words that may follow, for completion. */
  readonly topics?: readonly string[];
  /** Whether Enter repeats it, and `bare` if without its arguments. */
  readonly repeats?: boolean | 'bare';
  run(debug: Debugger, rest: string): Reply;
  /** For a step back: where it leads, and where it would if repeated. With none, `run` has to find out. */
  stopsBack?(debug: Debugger, rest: string): readonly Move[] | Moves<readonly Move[]>;
}

/** The one choice that `word` is, or begins. */
export function choose(word: string, choices: readonly string[], what: string): string {
  const matches = choices.includes(word) ? [word] : choices.filter((choice) => word !== '' && choice.startsWith(word));
  if (matches.length === 1) return matches[0];
  if (matches.length > 1) throw new UserError(`"${word}" could be ${matches.join(', ')}.`);
  throw new UserError(
    `${word === '' ? `Name ${what}` : `"${word}" is not ${what}`}. The choices are ${choices.join(', ')}.`,
  );
}

export function whole(text: string, what: string, least: number = 0): number {
  const value = /^(0x[\da-f]+|\d[\d,_]*(e\d+)?)$/i.test(text) ? Number(text.replace(/[,_]/g, '')) : NaN;
  if (Number.isSafeInteger(value) && value >= least) return value;
  throw new UserError(`${what} must be a whole number${least > 0 ? ` of at least ${least}` : ''}, not "${text}".`);
}

export const countIn = (rest: string): number => (rest === '' ? 1 : whole(rest, 'The count', 1));

export const addressOf = ({ target, selection }: Debugger, text: string): number =>
  Number(BigInt.asUintN(32, numberOf(evaluate(text, target, selection.level))));

export function frameNumber({ timeline }: Debugger, text: string): number {
  const [frame, { frames }] = [whole(text, 'A frame'), timeline.simulation.machineOptions];
  if (frame >= frames) throw new UserError(`There is no frame ${frame}. The last frame is ${frames - 1}.`);
  return frame;
}

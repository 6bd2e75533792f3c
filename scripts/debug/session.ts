// One session at the prompt: reads commands, finds them by any unambiguous abbreviation, and carries them out.

import { messageOf, UserError } from '../host/user-error.ts';
import { type Command, type Debugger } from './commands/command.ts';
import { commandNamed } from './commands/table.ts';
import { describeStop } from './places.ts';
import { Points } from './points.ts';
import { Snapshots } from './snapshots.ts';
import { Target } from './target.ts';
import type { Moves, Stop } from './move.ts';
import type { Timeline } from './timeline.ts';
import { Travel } from './travel.ts';

export interface Prompt {
  /** Blocks until there is a line. Undefined at the end. */
  readLine(): string | undefined;
  print(text: string): void;
  /** Takes the message of a command that failed. */
  complain(text: string): void;
  /** Whether Enter repeats the last command. In a script a blank line is just that. */
  readonly repeats: boolean;
}

export class Session implements Debugger {
  readonly target: Target;
  readonly points: Points;
  readonly travel: Travel;
  readonly snapshots: Snapshots;
  level = 0;
  listed: Debugger['listed'];
  hasQuit = false;

  constructor(
    readonly timeline: Timeline,
    public print: (text: string) => void,
  ) {
    this.target = new Target(timeline);
    this.points = new Points(this.target);
    this.travel = new Travel(this.target, this.points);
    this.snapshots = new Snapshots(this.target);
  }

  *open(event: number | undefined): Moves {
    yield* this.travel.toEvent(0);
    this.snapshots.take();
    if (event) this.arrive(yield* this.travel.toEvent(event));
  }

  arrive(stop: Stop, withInstruction: boolean = false): void {
    this.level = 0;
    this.listed = this.target.chosenPid = undefined;
    this.snapshots.take();
    this.print(describeStop(this.target, stop, withInstruction));
  }

  /** Returns the command, for Enter to repeat. */
  *perform(line: string): Moves<Command | undefined> {
    const [, name, rest] = /^\s*([^\s/]*)\s*(.*?)\s*$/s.exec(line)!;
    if (line.trim() === '' || name.startsWith('#')) return undefined;
    const command = commandNamed(name);
    const outcome = command.run(this, rest);
    if (typeof outcome === 'string') this.print(outcome);
    else if (outcome) yield* outcome;
    return command;
  }
}

export function* promptScript(timeline: Timeline, prompt: Prompt, event?: number): Moves {
  const session = new Session(timeline, (text) => text !== '' && prompt.print(text));
  yield* session.open(event);
  let repeatable = '';
  for (let line; !session.hasQuit && (line = prompt.readLine()) !== undefined;) {
    if (line.trim() === '' && prompt.repeats) line = repeatable;
    try {
      const repeats = (yield* session.perform(line))?.repeats;
      repeatable = repeats === 'bare' ? line.trim().split(/\s/)[0] : repeats ? line : '';
    } catch (error) {
      prompt.complain(
        error instanceof UserError ? error.message : `That cannot be shown just now: ${messageOf(error)}`,
      );
    }
  }
}

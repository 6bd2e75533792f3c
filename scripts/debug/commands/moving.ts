// The commands that move through the run.

import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { UserError } from '../../host/user-error.ts';
import { storedName } from '../../run/boot-disk.ts';
import { describeStop } from '../places.ts';
import type { Moves, Stop } from '../move.ts';
import { type Command, type Debugger, whole, type Reply } from './command.ts';

const countIn = (rest: string): number => (rest === '' ? 1 : whole(rest, 'The count', 1));

function* moving(debug: Debugger, move: Moves<Stop>, withInstruction?: boolean): Moves {
  debug.arrive(yield* move, withInstruction);
}

/** Makes the move `count` times, unless something else stops it. */
function* repeated(count: number, move: () => Moves<Stop>): Moves<Stop> {
  for (;;) {
    const stop = yield* move();
    if (--count === 0 || stop.words !== '' || stop.event?.type === 'exit') return stop;
  }
}

function* toMain({ travel, target, timeline }: Debugger): Moves<Stop> {
  yield* travel.toEvent(0);
  const { info } = target.programNamed(storedName(timeline.plan.programs[0].name));
  const main = info.addressOf('main');
  const entry = main === undefined ? undefined : info.afterPrologue(main);
  const isThere = (pc: number): boolean => timeline.pid === KERNEL_PID + 1 && pc === (entry ?? pc);
  return yield* travel.forward({ onInstruction: (pc) => (isThere(pc) ? '' : undefined) });
}

const byLines = (debug: Debugger, rest: string, over: boolean): Moves =>
  moving(
    debug,
    debug.timeline.now.events === 0 ? toMain(debug) : repeated(countIn(rest), () => debug.travel.line(over)),
  );

export const MOVING: readonly Command[] = [
  {
    name: 'continue',
    aliases: ['c'],
    repeats: true,
    help: 'run until a breakpoint, a finding or the end',
    examples: ['continue'],
    run: (debug) => moving(debug, debug.travel.forward()),
  },
  {
    name: 'start',
    help: "go to the first program's main",
    examples: ['start'],
    run: (debug) => moving(debug, toMain(debug)),
  },
  {
    name: 'run',
    aliases: ['r'],
    help: 'go back to the start, and continue',
    examples: ['run'],
    *run(debug: Debugger): Moves {
      yield* debug.travel.toEvent(0);
      yield* moving(debug, debug.travel.forward());
    },
  },
  {
    name: 'step',
    aliases: ['s'],
    repeats: true,
    help: "go to this process's next line, into calls",
    examples: ['step', 'step 3'],
    run: (debug, rest) => byLines(debug, rest, false),
  },
  {
    name: 'next',
    aliases: ['n'],
    repeats: true,
    help: 'the same, over calls',
    examples: ['next'],
    run: (debug, rest) => byLines(debug, rest, true),
  },
  {
    name: 'finish',
    repeats: true,
    help: 'run until this function has returned',
    examples: ['finish'],
    run(debug: Debugger): Reply {
      const move = debug.travel.outOf(debug.level);
      if (!move) throw new UserError('This is the outermost function.');
      return moving(debug, move);
    },
  },
  {
    name: 'stepi',
    aliases: ['si'],
    repeats: true,
    help: 'execute instructions, of whichever process runs',
    examples: ['stepi', 'stepi 1000'],
    run: (debug, rest) => moving(debug, debug.travel.instructions(countIn(rest)), true),
  },
  {
    name: 'kstep',
    aliases: ['k'],
    repeats: true,
    help: "go to the kernel's next step, showing each",
    examples: ['kstep', 'kstep 5'],
    *run(debug: Debugger, rest: string): Moves {
      for (let left = countIn(rest); left > 0; left--) {
        const stop = yield* debug.travel.toEvent(debug.timeline.now.events + 1);
        if (left === 1 || stop.kind !== 'arrived') return debug.arrive(stop);
        debug.print(describeStop(debug.target, stop, false));
      }
    },
  },
  {
    name: 'reverse-continue',
    aliases: ['rc'],
    repeats: true,
    help: 'go back to the latest breakpoint, watchpoint or catchpoint',
    examples: ['reverse-continue'],
    run: (debug) => moving(debug, debug.travel.continueBack()),
  },
  {
    name: 'reverse-step',
    aliases: ['rs'],
    repeats: true,
    help: 'go back a line',
    examples: ['reverse-step'],
    run: (debug, rest) =>
      moving(
        debug,
        repeated(countIn(rest), () => debug.travel.lineBack()),
      ),
  },
  {
    name: 'reverse-stepi',
    aliases: ['rsi'],
    repeats: true,
    help: 'go back by instructions',
    examples: ['reverse-stepi 10'],
    run: (debug, rest) => moving(debug, debug.travel.instructionsBack(countIn(rest)), true),
  },
  {
    name: 'reverse-kstep',
    aliases: ['rk'],
    repeats: true,
    help: "go back by the kernel's steps",
    examples: ['reverse-kstep', 'reverse-kstep 4'],
    run(debug: Debugger, rest: string): Reply {
      const { now, stop } = debug.timeline;
      return moving(debug, debug.travel.toEvent(now.events + (stop.event ? 0 : 1) - countIn(rest)));
    },
  },
  {
    name: 'goto',
    help: 'go to an event by its number, forwards or backwards',
    examples: ['goto 120'],
    run: (debug, rest) => moving(debug, debug.travel.toEvent(whole(rest, 'The event'))),
  },
];

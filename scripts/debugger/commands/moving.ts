// The commands that move through the run.

import { atInstruction } from '../moment.ts';
import type { Moves } from '../move.ts';
import { describeStop } from '../places.ts';
import { type Command, countIn, type Debugger, whole } from './command.ts';
import {
  byLines,
  countingDown,
  kernelStep,
  kernelStepsBack,
  moving,
  toMain,
  toStart,
  hitsBack,
  linesBack,
} from './stepping.ts';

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
      yield* toStart(debug);
      yield* moving(debug, debug.travel.forward());
    },
  },
  {
    name: 'step',
    aliases: ['s'],
    repeats: true,
    help: 'go to the next line, into calls: of this process, or of the kernel if the prompt says TS',
    examples: ['step', 'step 3'],
    run: (debug, rest) => byLines(debug, rest, 'step'),
  },
  {
    name: 'next',
    aliases: ['n'],
    repeats: true,
    help: 'the same, over calls and sleeps',
    examples: ['next'],
    run: (debug, rest) => byLines(debug, rest, 'next'),
  },
  {
    name: 'finish',
    aliases: ['f'],
    repeats: true,
    help: 'run until this function has returned',
    examples: ['finish'],
    run: (debug) => byLines(debug, '', 'finish'),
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
    help: "go to the kernel's next event, showing each",
    examples: ['kstep', 'kstep 5'],
    *run(debug: Debugger, rest: string): Moves {
      for (let left = countIn(rest); left > 0; left--) {
        const stop = yield* kernelStep(debug);
        if (left === 1 || stop.kind !== 'arrived') return debug.arrive(stop);
        debug.print(describeStop(debug, stop, false));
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
    stopsBack: hitsBack,
  },
  {
    name: 'reverse-step',
    aliases: ['rs'],
    repeats: true,
    help: 'go back a line',
    examples: ['reverse-step'],
    run: (debug, rest) => byLines(debug, rest, 'stepBack'),
    stopsBack: (debug, rest) => linesBack(debug, rest, 'stepBack'),
  },
  {
    name: 'reverse-next',
    aliases: ['rn'],
    repeats: true,
    help: 'the same, over calls and sleeps',
    examples: ['reverse-next 2'],
    run: (debug, rest) => byLines(debug, rest, 'nextBack'),
    stopsBack: (debug, rest) => linesBack(debug, rest, 'nextBack'),
  },
  {
    name: 'reverse-finish',
    repeats: true,
    help: 'go back to the line that called this function',
    examples: ['reverse-finish'],
    run: (debug) => byLines(debug, '', 'finishBack'),
    stopsBack: (debug) => linesBack(debug, '', 'finishBack'),
  },
  {
    name: 'reverse-stepi',
    aliases: ['rsi'],
    repeats: true,
    help: 'go back by instructions',
    examples: ['reverse-stepi 10'],
    run: (debug, rest) => moving(debug, debug.travel.instructionsBack(countIn(rest)), true),
    stopsBack: ({ timeline }, rest) =>
      countingDown(timeline.now.instructions, countIn(rest), 0).map((count) => ({ to: atInstruction(count) })),
  },
  {
    name: 'reverse-kstep',
    aliases: ['rk'],
    repeats: true,
    help: "go back by the kernel's events",
    examples: ['reverse-kstep', 'reverse-kstep 4'],
    run: (debug, rest) => moving(debug, kernelStepsBack(debug, countIn(rest))),
    stopsBack: ({ timeline: { now, stop }, travel, target }, rest) =>
      target.describesMemory
        ? countingDown(now.events + (stop.event ? 0 : 1), countIn(rest), 1).map((event) => travel.moveToEvent(event))
        : [],
  },
  {
    name: 'goto',
    help: 'go to an event by its number, forwards or backwards, or to whatever ends the run',
    topics: ['end'],
    examples: ['goto 120', 'goto end'],
    run: (debug, rest) =>
      moving(debug, rest === 'end' ? debug.travel.toEnd() : debug.travel.toEvent(whole(rest, 'The event'))),
  },
];

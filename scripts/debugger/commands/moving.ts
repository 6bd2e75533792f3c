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
    help: 'Run until a breakpoint, a finding or the end of the run.',
    examples: ['continue'],
    run: (debug) => moving(debug, debug.travel.forward()),
  },
  {
    name: 'start',
    help: 'Go to the main function of the first program.',
    examples: ['start'],
    run: (debug) => moving(debug, toMain(debug)),
  },
  {
    name: 'run',
    aliases: ['r'],
    help: 'Go back to the start of the run, and continue from there.',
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
    help: "Go to the next line, and enter calls. If the prompt says TS, the line is the kernel's.",
    examples: ['step', 'step 3'],
    run: (debug, rest) => byLines(debug, rest, 'step'),
  },
  {
    name: 'next',
    aliases: ['n'],
    repeats: true,
    help: 'Go to the next line of this function, and pass over calls and sleeps.',
    examples: ['next'],
    run: (debug, rest) => byLines(debug, rest, 'next'),
  },
  {
    name: 'finish',
    aliases: ['f'],
    repeats: true,
    help: 'Run until this function has returned.',
    examples: ['finish'],
    run: (debug) => byLines(debug, '', 'finish'),
  },
  {
    name: 'stepi',
    aliases: ['si'],
    repeats: true,
    help: 'Execute one instruction, or N instructions. The instructions of all processes count.',
    examples: ['stepi', 'stepi 1000'],
    run: (debug, rest) => moving(debug, debug.travel.instructions(countIn(rest)), true),
  },
  {
    name: 'kstep',
    aliases: ['k'],
    repeats: true,
    help: "Go to the kernel's next event. With N, show each of the next N events.",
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
    help: 'Go back to the last place where a breakpoint, watchpoint or catchpoint was hit.',
    examples: ['reverse-continue'],
    run: (debug) => moving(debug, debug.travel.continueBack()),
    stopsBack: hitsBack,
  },
  {
    name: 'reverse-step',
    aliases: ['rs'],
    repeats: true,
    help: 'Go back to the previous line, and enter calls.',
    examples: ['reverse-step'],
    run: (debug, rest) => byLines(debug, rest, 'stepBack'),
    stopsBack: (debug, rest) => linesBack(debug, rest, 'stepBack'),
  },
  {
    name: 'reverse-next',
    aliases: ['rn'],
    repeats: true,
    help: 'Go back to the previous line of this function, and pass over calls and sleeps.',
    examples: ['reverse-next 2'],
    run: (debug, rest) => byLines(debug, rest, 'nextBack'),
    stopsBack: (debug, rest) => linesBack(debug, rest, 'nextBack'),
  },
  {
    name: 'reverse-finish',
    repeats: true,
    help: 'Go back to the line that called this function.',
    examples: ['reverse-finish'],
    run: (debug) => byLines(debug, '', 'finishBack'),
    stopsBack: (debug) => linesBack(debug, '', 'finishBack'),
  },
  {
    name: 'reverse-stepi',
    aliases: ['rsi'],
    repeats: true,
    help: 'Go back by one instruction, or by N instructions.',
    examples: ['reverse-stepi 10'],
    run: (debug, rest) => moving(debug, debug.travel.instructionsBack(countIn(rest)), true),
    stopsBack: ({ timeline }, rest) =>
      countingDown(timeline.now.instructions, countIn(rest), 0).map((count) => ({ to: atInstruction(count) })),
  },
  {
    name: 'reverse-kstep',
    aliases: ['rk'],
    repeats: true,
    help: "Go back by one of the kernel's events, or by N events.",
    examples: ['reverse-kstep', 'reverse-kstep 4'],
    run: (debug, rest) => moving(debug, kernelStepsBack(debug, countIn(rest))),
    stopsBack: ({ timeline: { now, stop }, travel, target }, rest) =>
      target.describesMemory
        ? countingDown(now.events + (stop.event ? 0 : 1), countIn(rest), 1).map((event) => travel.moveToEvent(event))
        : [],
  },
  {
    name: 'goto',
    help: 'Go forwards or backwards to the event with that number, or go to the end of the run.',
    topics: ['end'],
    examples: ['goto 120', 'goto end'],
    run: (debug, rest) =>
      moving(debug, rest === 'end' ? debug.travel.toEnd() : debug.travel.toEvent(whole(rest, 'The event'))),
  },
];

// The commands that move through the run.

import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { storedName } from '../../run/boot-disk.ts';
import { KernelStepping } from '../kernel/stepping.ts';
import { atInstruction, type Moment } from '../moment.ts';
import type { Move, Moves, Stop } from '../move.ts';
import { describeStop } from '../places.ts';
import { ProgramStepping } from '../program-stepping.ts';
import { TRAIL_LENGTH } from '../trail.ts';
import { type Command, countIn, type Debugger, whole } from './command.ts';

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

function* toStart({ travel, timeline, points }: Debugger): Moves {
  timeline.wantsTracing = points.needTracing;
  yield* travel.toEvent(0);
}

function* toMain(debug: Debugger): Moves<Stop> {
  const { travel, target, timeline } = debug;
  yield* toStart(debug);
  const { info } = target.programNamed(storedName(timeline.plan.programs[0].name));
  const main = info.addressOf('main');
  const entry = main === undefined ? undefined : info.afterPrologue(main);
  const isThere = (pc: number): boolean => timeline.pid === KERNEL_PID + 1 && pc === (entry ?? pc);
  return yield* travel.forward({
    watchers: [
      { onInstruction: (pc) => (isThere(pc) ? '' : undefined), addresses: entry === undefined ? undefined : [entry] },
    ],
  });
}

type Way = 'step' | 'next' | 'finish' | 'stepBack' | 'nextBack' | 'finishBack';

/** In the language of the call that is selected. */
function* byLine(debug: Debugger, way: Way): Moves<Stop> {
  const { timeline, travel, target, selection } = debug;
  if (selection.isInKernel) yield* debug.trace();
  const stepping = selection.isInKernel
    ? new KernelStepping(timeline, travel, selection.selectedCalls)
    : new ProgramStepping(target, travel, selection.level);
  const stop = yield* stepping[way]();
  selection.reset();
  return stop;
}

function byLines(debug: Debugger, rest: string, way: Way): Moves {
  const count = countIn(rest);
  const isAtStart =
    debug.timeline.now.events === 0 && !debug.selection.isInKernel && (way === 'step' || way === 'next');
  return moving(debug, isAtStart ? toMain(debug) : repeated(count, () => byLine(debug, way)));
}

/** For a kernel that announces no paging, what the machine sees counts too. */
function* kernelStep({ travel, timeline, target }: Debugger): Moves<Stop> {
  if (target.describesMemory) return yield* travel.toEvent(timeline.now.events + 1);
  return yield {
    watchers: [{ onEvent: () => '', onMachineEvent: ({ type }) => (type === 'resume' ? undefined : '') }],
  };
}

function* kernelStepsBack({ travel, timeline, target }: Debugger, count: number): Moves<Stop> {
  const { now, stop } = timeline;
  if (target.describesMemory) return yield* travel.toEvent(now.events + (stop.event ? 0 : 1) - count);
  const passed: Moment[] = [];
  const note = (): undefined => void (passed.push(timeline.now) > 2 * count && passed.splice(0, count));
  const again = yield* travel.replayToHere({
    watchers: [{ onEvent: note, onMachineEvent: ({ type }) => (type === 'resume' ? undefined : note()) }],
  });
  const moment = passed.at(-count);
  return again.kind === 'interrupted' ? again : yield* moment ? travel.replayTo(moment) : travel.toEvent(0);
}

/** The numbers that ever more steps of `count` lead to, down to `least`. */
const countingDown = (from: number, count: number, least: number): number[] =>
  Array.from({ length: TRAIL_LENGTH }, (_, index) => from - (index + 1) * count).filter((number) => number >= least);

function* trailOfLines(debug: Debugger, rest: string): Moves<Move[]> {
  const [{ timeline, travel, target, selection }, count] = [debug, countIn(rest)];
  const strides = <T>(all: readonly T[]): T[] =>
    all.filter((_, index) => (index + 1) % count === 0).slice(0, TRAIL_LENGTH);
  if (selection.isInKernel) {
    yield* debug.trace();
    return strides(new KernelStepping(timeline, travel, []).earlierLines()).map((step) => travel.moveToStep(step));
  }
  const lines = strides(yield* new ProgramStepping(target, travel, 0).earlierLines(count));
  debug.checkArrival();
  return lines.map((to) => ({ to }));
}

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
  },
  {
    name: 'reverse-step',
    aliases: ['rs'],
    repeats: true,
    help: 'go back a line',
    examples: ['reverse-step'],
    run: (debug, rest) => byLines(debug, rest, 'stepBack'),
    trail: trailOfLines,
  },
  {
    name: 'reverse-next',
    aliases: ['rn'],
    repeats: true,
    help: 'the same, over calls and sleeps',
    examples: ['reverse-next 2'],
    run: (debug, rest) => byLines(debug, rest, 'nextBack'),
  },
  {
    name: 'reverse-finish',
    repeats: true,
    help: 'go back to the line that called this function',
    examples: ['reverse-finish'],
    run: (debug) => byLines(debug, '', 'finishBack'),
  },
  {
    name: 'reverse-stepi',
    aliases: ['rsi'],
    repeats: true,
    help: 'go back by instructions',
    examples: ['reverse-stepi 10'],
    run: (debug, rest) => moving(debug, debug.travel.instructionsBack(countIn(rest)), true),
    trail: ({ timeline }, rest) =>
      countingDown(timeline.now.instructions, countIn(rest), 0).map((count) => ({ to: atInstruction(count) })),
  },
  {
    name: 'reverse-kstep',
    aliases: ['rk'],
    repeats: true,
    help: "go back by the kernel's events",
    examples: ['reverse-kstep', 'reverse-kstep 4'],
    run: (debug, rest) => moving(debug, kernelStepsBack(debug, countIn(rest))),
    trail: ({ timeline: { now, stop }, travel, target }, rest) =>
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

// How the moving commands get where they are going, in either language.

import { KERNEL_PID } from '../../../kernel/process/process.ts';
import { storedName } from '../../simulation/boot-disk.ts';
import { KernelStepping } from '../kernel/stepping.ts';
import type { Moment } from '../moment.ts';
import type { Move, Moves, Stop } from '../move.ts';
import { ProgramStepping, type ReverseStepKind } from '../program-stepping.ts';
import { STOPS_CACHED } from '../reverse-cache.ts';
import { countIn, type Debugger } from './command.ts';

export function* moving(debug: Debugger, move: Moves<Stop>, withInstruction?: boolean): Moves {
  debug.arrive(yield* move, withInstruction);
}

/** Makes the move `count` times, unless something else stops it. */
function* repeated(count: number, move: () => Moves<Stop>): Moves<Stop> {
  for (;;) {
    const stop = yield* move();
    if (--count === 0 || stop.message !== '' || stop.event?.type === 'exit') return stop;
  }
}

export function* toStart({ travel, timeline, points }: Debugger): Moves {
  timeline.wantsTracing = points.needTracing;
  yield* travel.toEvent(0);
}

export function* toMain(debug: Debugger): Moves<Stop> {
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

type StepKind = 'step' | 'next' | 'finish';

/** In the language of the call that is selected. A step back in a program comes here only if it leads to the start of the run. */
function* byLine(debug: Debugger, stepKind: StepKind | ReverseStepKind): Moves<Stop> {
  const { timeline, travel, target, selection } = debug;
  if (selection.isInKernel) yield* debug.trace();
  const stop = yield* selection.isInKernel
    ? new KernelStepping(timeline, travel, selection.selectedCalls)[stepKind]()
    : stepKind === 'step' || stepKind === 'next' || stepKind === 'finish'
      ? new ProgramStepping(target, travel, selection.level)[stepKind]()
      : travel.toEvent(0);
  selection.reset();
  return stop;
}

export function byLines(debug: Debugger, rest: string, stepKind: StepKind | ReverseStepKind): Moves {
  const count = countIn(rest);
  const isAtStart =
    debug.timeline.now.events === 0 && !debug.selection.isInKernel && (stepKind === 'step' || stepKind === 'next');
  return moving(debug, isAtStart ? toMain(debug) : repeated(count, () => byLine(debug, stepKind)));
}

/** For a kernel that announces no paging, what the machine sees counts too. */
export function* kernelStep({ travel, timeline, target }: Debugger): Moves<Stop> {
  if (target.describesMemory) return yield* travel.toEvent(timeline.now.events + 1);
  return yield {
    watchers: [{ onEvent: () => '', onMachineEvent: ({ type }) => (type === 'resume' ? undefined : '') }],
  };
}

export function* kernelStepsBack({ travel, timeline, target }: Debugger, count: number): Moves<Stop> {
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
export const countingDown = (from: number, count: number, least: number): number[] =>
  Array.from({ length: STOPS_CACHED }, (_, index) => from - (index + 1) * count).filter((number) => number >= least);

export function* linesBack(debug: Debugger, rest: string, stepKind: ReverseStepKind): Moves<Move[]> {
  const [{ timeline, travel, target, selection }, count] = [debug, countIn(rest)];
  const strides = <T>(all: readonly T[]): T[] =>
    all.filter((_, index) => (index + 1) % count === 0).slice(0, STOPS_CACHED);
  if (selection.isInKernel) {
    yield* debug.trace();
    const steps = new KernelStepping(timeline, travel, selection.selectedCalls).placesBack(stepKind);
    return strides(steps).map((step) => travel.moveToStep(step));
  }
  const lines = yield* new ProgramStepping(target, travel, selection.level).placesBack(
    stepKind,
    count,
    count * STOPS_CACHED,
  );
  debug.checkArrival();
  return strides(lines).map((to) => ({ to }));
}

export function* hitsBack(debug: Debugger): Moves<Move[]> {
  const hits = yield* debug.travel.hitsBack(STOPS_CACHED);
  if (hits.length === 0) debug.checkArrival();
  return hits;
}

// Moves by lines of the kernel's source. Each call remembers the steps at which its lines began, so going back one
// line takes a single replay.

import { UserError } from '../../common/user-error.ts';
import { show } from '../../simulation/kernel-code/show.ts';
import { type Call, LINES_KEPT, type TraceStep } from '../../simulation/kernel-code/tracer.ts';
import type { Moves, Stop, StopMessage } from '../move.ts';
import type { ReverseStepKind } from '../program-stepping.ts';
import type { Timeline } from '../timeline.ts';
import type { Travel } from '../travel.ts';

function describeReturn({ site, state, result }: Call): string {
  const { name } = site.function;
  if (state === 'threw') return `${name} has thrown an exception.`;
  return result === undefined
    ? `${name} has returned.`
    : `${name} has returned ${show(result, name.replace(/.*\./, ''))}.`;
}

/** The latest first. After an exception, the call may have gone on to others. */
const linesOf = ({ lineBegan, lineBefore, olderLines = [] }: Call): number[] =>
  [lineBegan, lineBefore, ...olderLines.filter((step) => step < lineBefore).reverse()].filter((step) => step > 0);

/** `calls` start with the one that the user has selected. The kernel must be traced. */
export class KernelStepping {
  constructor(
    private readonly timeline: Timeline,
    private readonly travel: Travel,
    private readonly calls: readonly Call[],
  ) {}

  /** To whichever line runs next, in any task. */
  step(): Moves<Stop> {
    return this.until(({ kind }) => (kind === 'line' ? '' : undefined));
  }

  /** To the next line of this call, however long its task sleeps first, or of its caller once it has ended. */
  next(): Moves<Stop> {
    let current: Call | undefined = this.calls[0];
    return this.until(({ kind, call }) => {
      if (current && call !== current) return undefined;
      if (kind === 'return') current = call.caller;
      return kind === 'line' ? '' : undefined;
    });
  }

  finish(): Moves<Stop> {
    const [current] = this.calls;
    if (!current || (!current.caller && !current.site.function.isGenerator))
      throw new UserError('This is the outermost function.');
    return this.until(({ kind, call }) => (kind === 'return' && call === current ? describeReturn(call) : undefined));
  }

  stepBack(): Moves<Stop> {
    return this.travel.toStep(this.earlierLines()[0] ?? 0);
  }

  /** The steps at which the last few lines began, the latest first. */
  private earlierLines(): number[] {
    const { stop, traced } = this.timeline;
    const { recentLines, steps } = traced.tracer!;
    const last = stop.step?.kind === 'line' ? steps - 1 : steps;
    return (stop.thrown?.recentLines ?? recentLines).filter((step) => step <= last && step > traced.bootSteps);
  }

  /** To the start of this line, or if that is here, of the line before in this call. */
  nextBack(): Moves<Stop> {
    const [current] = this.calls;
    if (!current) return this.stepBack();
    const { step } = this.timeline.stop;
    if (step?.kind !== 'line' || step.call !== current) return this.travel.toStep(current.lineBegan);
    return current.lineBefore > 0 ? this.travel.toStep(current.lineBefore) : this.finishBack();
  }

  /** To the start of the line that made this call. */
  finishBack(): Moves<Stop> {
    const [, caller] = this.calls;
    if (!caller) throw new UserError('This is the outermost function.');
    return this.travel.toStep(caller.lineBegan);
  }

  /** The steps that ever more of those would lead to, the nearest first, as far as the calls remember. */
  placesBack(stepKind: ReverseStepKind): number[] {
    const { stop, traced } = this.timeline;
    const [current, ...callers] = this.calls;
    if (stepKind === 'stepBack') return this.earlierLines();
    if (!current) return [];
    // A task that sleeps is resumed by another call of the scheduler's each time.
    const lastSure = this.calls.findIndex(
      ({ site }, level) => site.function.isGenerator && callers[level]?.state !== 'delegating',
    );
    const sure = lastSure < 0 ? this.calls : this.calls.slice(0, lastSure + 1);
    const isAtLine = stop.step?.kind === 'line' && stop.step.call === current;
    const places =
      stepKind === 'finishBack'
        ? sure.slice(1).map(({ lineBegan }) => lineBegan)
        : sure.flatMap(linesOf).slice(Number(isAtLine), LINES_KEPT);
    return places.filter((step) => step > traced.bootSteps);
  }

  private until(onStep: (step: TraceStep) => StopMessage): Moves<Stop> {
    return this.travel.forward({ watchers: [{ onStep }] });
  }
}

// Breakpoints and watchpoints in the kernel's source.

import { messageOf, UserError } from '../../common/user-error.ts';
import type { Site } from '../../simulation/kernel-code/sites.ts';
import type { TraceStep } from '../../simulation/kernel-code/tracer.ts';
import type { StopMessage } from '../move.ts';
import type { Point } from '../points.ts';
import type { Timeline } from '../timeline.ts';
import { KernelExpression, NotSetYet, UnknownName } from './evaluate.ts';
import { type Field, FieldWatch } from './watch.ts';

function conditionAt(sites: readonly Site[], text: string, source: string): KernelExpression {
  const condition = new KernelExpression(text);
  if (condition.mayAct)
    throw new UserError('A condition cannot call a function of the kernel, because the call could change the run.');
  const unknown = condition.unknownAt(sites, source);
  if (unknown) throw new UserError(`There is no "${unknown}" at that place in ${sites[0].function.name}.`);
  return condition;
}

/** A head stands for the first line of each call of its function. */
export function kernelBreakpoint(
  timeline: Timeline,
  description: string,
  sites: readonly Site[],
  { process, condition }: { process?: number; condition?: string },
): Point {
  const { traced } = timeline;
  const test =
    condition === undefined ? undefined : conditionAt(sites, condition, traced.code.sources[sites[0].function.file]);
  const lines = new Set(sites.filter(({ isHead }) => !isHead));
  const functions = new Set(sites.filter(({ isHead }) => isHead).map((site) => site.function));

  const onStep = ({ kind, call }: TraceStep): StopMessage => {
    const isThere =
      kind === 'line' && (lines.has(call.site) || (call.lineBefore === 0 && functions.has(call.site.function)));
    if (!isThere || (process ?? timeline.pid) !== timeline.pid) return undefined;
    try {
      return !test || traced.aside(() => test.valueIn(call)) ? '' : undefined;
    } catch (error) {
      // A loop on one line is reached once before its variables exist.
      if (error instanceof UnknownName && sites.length > 1) return undefined;
      return `the condition could not be evaluated: ${messageOf(error)}${error instanceof NotSetYet ? ' Break on a later line.' : ''}`;
    }
  };
  const shown = sites.map(({ function: { file }, line }) => ({ file, line }));
  return { kind: 'Breakpoint', description, lines: shown, needsTracing: true, watcher: () => ({ onStep }) };
}

export const fieldWatchpoint = ({ traced }: Timeline, description: string, field: Field): Point => ({
  kind: 'Watchpoint',
  description,
  needsTracing: true,
  serial: field.serial,
  watcher(fromHere) {
    const watch = new FieldWatch(traced, field);
    const look = (): StopMessage => watch.look();
    if (fromHere) look();
    return { onStep: look, lookAgain: look, cause: () => watch.cause };
  },
});

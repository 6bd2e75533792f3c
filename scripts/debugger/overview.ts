// All that a debugger with panes shows of a stop at once.

import type { KernelEvent } from '../../kernel/events.ts';
import { REGISTER_NAMES } from '../../machine/encoding/registers.ts';
import { hex } from '../common/text.ts';
import { UserError } from '../common/user-error.ts';
import { MAX_FRAMES, type Picture } from '../report/data.ts';
import type { Debugger } from './commands/command.ts';
import { stackOf } from './commands/stack.ts';
import { listLocals } from './commands/variables.ts';
import type { Moves } from './move.ts';
import type { Point, SourceLine } from './points.ts';
import { errorMessageOf, type Session } from './session.ts';
import { frameCells } from './views.ts';

export interface Overview {
  /** Why the latest command stopped here, if it has moved. */
  readonly reason: string;
  readonly events: number;
  readonly instructions: number;
  /** That of the names in commands. */
  readonly language: 'C' | 'TS';
  readonly stack: readonly string[];
  /** The file of each of the kernel's calls. These calls come first in `stack`. */
  readonly kernelFiles: readonly string[];
  /** Which of those calls the line and the variables are of. */
  readonly selected: number;
  readonly line?: SourceLine;
  readonly variables: string;
  readonly points: readonly ({ readonly number: number } & Pick<Point, 'kind' | 'description' | 'lines'>)[];
  readonly frames: number;
  readonly picture: Pick<Picture, 'frames' | 'lists'>;
  /** The frame that the event is about. */
  readonly frame?: number;
}

function selectedLine({ selection, target }: Debugger): SourceLine | undefined {
  const site = selection.isInKernel ? selection.selectedCalls[0]?.site : undefined;
  if (site) return { file: site.function.file, line: site.line };
  const process = selection.isInKernel ? undefined : target.findProcess();
  const call = process && target.stackOf(process, selection.level + 1).at(-1)!;
  return call && target.programOf(process.pid).info.lineAt(call.lookupPc);
}

function registersOf({ target }: Debugger): string {
  const { registers } = target.registersOf(target.process());
  const set = registers.flatMap((value, index) =>
    value === 0 ? [] : `${REGISTER_NAMES[index]} = ${hex(value)} (${value | 0})`,
  );
  return [...set, 'The other registers are 0.'].join('\n');
}

function* callsOf(debug: Debugger): Moves<Pick<Overview, 'stack' | 'kernelFiles' | 'selected' | 'line' | 'variables'>> {
  const { selection } = debug;
  try {
    const { lines: stack, inKernel } = yield* stackOf(debug);
    const selected = selection.kernelLevel ?? inKernel + selection.level;
    const line = selectedLine(debug);
    const isAssembly = /\.(s|asm)$/i.test(line?.file ?? '');
    return {
      stack,
      kernelFiles: selection.kernelCalls.slice(0, inKernel).map(({ site }) => site.function.file),
      selected,
      line,
      variables: !stack[selected] ? '' : isAssembly ? registersOf(debug) : yield* listLocals(debug),
    };
  } catch (error) {
    // Before the first process and after the last, there is nothing to show.
    return {
      stack: [],
      kernelFiles: [],
      selected: 0,
      variables: error instanceof UserError ? '' : errorMessageOf(error),
    };
  }
}

/** Empty if a broken kernel cannot answer. */
function pictureOf({ target, timeline }: Debugger): Overview['picture'] {
  try {
    const cells = frameCells(target).slice(0, MAX_FRAMES);
    const hands = timeline.simulation.kernel.inspect.policies().flatMap(({ hand }) => hand ?? []);
    return {
      frames: Object.fromEntries([...cells.entries()].flatMap(([frame, cell]) => (cell ? [[frame, cell]] : []))),
      lists: { free: [], hands },
    };
  } catch {
    return { frames: {}, lists: { free: [], hands: [] } };
  }
}

function frameIn(event: KernelEvent, { frames }: Overview['picture']): number | undefined {
  if ('frame' in event) return event.frame;
  const holder = 'page' in event && Object.keys(frames).find((frame) => frames[Number(frame)].page === event.page);
  return holder ? Number(holder) : undefined;
}

export function* overviewOf(debug: Session): Moves<Overview> {
  const calls = yield* callsOf(debug);
  const { now, stop, simulation } = debug.timeline;
  const picture = pictureOf(debug);
  return {
    ...calls,
    reason: debug.reason,
    events: now.events,
    instructions: now.instructions,
    language: debug.selection.isInKernel ? 'TS' : 'C',
    points: Array.from(debug.points.all, ([number, { kind, description, lines }]) => ({
      number,
      kind,
      description,
      lines,
    })),
    frames: simulation.machineOptions.frames,
    picture,
    frame: stop.event && frameIn(stop.event, picture),
  };
}

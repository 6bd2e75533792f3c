// The commands that say where to stop.

import { PAGE_SIZE } from '../../../machine/hardware.ts';
import type { DebugInfo } from '../../../userland/toolchain/debug-info/read.ts';
import { columns } from '../../common/text.ts';
import { messageOf, UserError } from '../../common/user-error.ts';
import { isLibrarySource } from '../../cc/sources.ts';
import { placeOf, type Site } from '../../simulation/kernel-code/sites.ts';
import { CATCHABLE, catchpoint, frameWatchpoint } from '../catchpoints.ts';
import { evaluate, isTrue } from '../expression.ts';
import { headsNamed, isKernelPlace, kernelFile, sitesOfLine } from '../kernel/locate.ts';
import { fieldWatchpoint, kernelBreakpoint } from '../kernel/points.ts';
import { findField } from '../kernel/watch.ts';
import type { Moves, StopMessage } from '../move.ts';
import type { Condition, Point } from '../points.ts';
import { breakpoint, watchpoint } from '../program-points.ts';
import { addressOf, choose, type Command, type Debugger, frameNumber, type Reply, whole } from './command.ts';
import { eitherLanguage, selectedCall } from './variables.ts';

const NARROWING = /(?:^|\s+)(?:if\s+|and\s+)?(process|pid|page|frame)(?:\s*==?\s*|\s+)(\w+)$/;
const MOST_NAMED = 4;

/** Takes `process 3`, `page 0x10` and `frame 7` off the end. */
function splitConditions(debug: Debugger, text: string, allowed: readonly (keyof Condition)[]): [string, Condition] {
  const only: Record<string, number> = {};
  for (let match; (match = NARROWING.exec(text)); text = text.slice(0, match.index)) {
    const name = (match[1] === 'pid' ? 'process' : match[1]) as keyof Condition;
    if (!allowed.includes(name))
      throw new UserError(
        `This command cannot be limited to a ${name}. It can be limited to a ${allowed.join(' or a ')}.`,
      );
    only[name] = name === 'frame' ? frameNumber(debug, match[2]) : whole(match[2], `The ${name}`);
  }
  return [text, only];
}

function locateInPrograms(debug: Debugger, place: string): (info: DebugInfo) => number[] {
  if (/^(\*|0x|$)/.test(place)) {
    const address = addressOf(debug, place.replace(/^\*/, '') || '$pc');
    return () => [address];
  }
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(place) ?? [];
  if (line === undefined)
    return (info) => [info.addressOf(place) ?? []].flat().map((address) => info.afterPrologue(address));
  const current = debug.target.findProcess();
  const here = current && debug.target.programOf(current.pid).info.lineAt(debug.target.registersOf(current).pc)?.file;
  const own = here && !isLibrarySource(here) ? here : undefined;
  return (info) =>
    info.addressesOfLine(file ?? own ?? info.lineAt(info.addressOf('main') ?? 0)?.file ?? '', Number(line));
}

function* locateInKernel(debug: Debugger, place: string): Moves<Site[]> {
  const { traced } = debug.timeline;
  const [, file, line] = /^(.+\.ts):(\d+)$/.exec(place) ?? [];
  if (file) return sitesOfLine(traced, kernelFile(traced, file), Number(line));
  if (place.endsWith('.ts')) throw new UserError(`Add a line number, as in ${place}:20.`);
  if (debug.selection.isInKernel && /^\d*$/.test(place)) {
    const { site } = yield* selectedCall(debug);
    return place === '' ? [site] : sitesOfLine(traced, site.function.file, Number(place));
  }
  const heads = headsNamed(traced, place);
  if (heads.length === 0) throw new UserError(`Neither a program nor the kernel has code at "${place}".`);
  return heads;
}

const announce = (debug: Debugger, point: Point): string =>
  `${point.kind} ${debug.points.add(point)}: ${point.description}`;

function* setBreakpoint(debug: Debugger, description: string): Moves<string> {
  const { target, timeline, selection } = debug;
  // `if process 3` narrows, as it does for `catch`.
  const [, head = description, condition] =
    /^(.*?)(?:^|\s+)if\s+(?!process\s*=?=?\s*\d+$|pid\s+\d+$)(.+)$/s.exec(description) ?? [];
  const [place, { process }] = splitConditions(debug, head, ['process']);
  const meansKernel = isKernelPlace(place) || (selection.isInKernel && /^\d*$/.test(place));
  const addressesIn = meansKernel ? () => [] : locateInPrograms(debug, place);
  if (target.programs.some(({ info }) => addressesIn(info).length > 0)) {
    const test = (): StopMessage => {
      if ((process ?? timeline.pid) !== timeline.pid) return undefined;
      try {
        return condition === undefined || isTrue(evaluate(condition, target)) ? '' : undefined;
      } catch (error) {
        return `the condition could not be evaluated: ${messageOf(error)}`;
      }
    };
    return announce(debug, breakpoint(target, description || 'here', addressesIn, test));
  }

  const sites = yield* locateInKernel(debug, place);
  const places = [...new Set(sites.map((site) => `${site.function.name} at ${placeOf(site)}`))];
  const where = [...places.slice(0, MOST_NAMED), ...(places.length > MOST_NAMED ? ['others'] : [])].join(', and ');
  const point = kernelBreakpoint(timeline, where + description.slice(place.length).replace(/^(?=\S)/, ' '), sites, {
    process,
    condition,
  });
  yield* debug.trace();
  const hasRun = [...timeline.traced.bootSites].some((site) => site.function === sites[0].function);
  return (
    announce(debug, point) +
    (hasRun ? '\nThis function also runs while the kernel boots. The debugger cannot stop there.' : '')
  );
}

function watchInProgram(debug: Debugger, description: string, what: string, only: Condition): Point {
  const { target, selection } = debug;
  const value = evaluate(what.replace(/^\*(?=\d)/, ''), target, selection.level);
  const place = typeof value === 'object' ? value.place : undefined;
  if (place && place.kind !== 'memory' && place.kind !== 'value') {
    throw new UserError(
      `${what} is in a register, so it cannot be watched. A variable stays in memory if the program takes its address.`,
    );
  }
  const bytes =
    typeof value === 'object' && place?.kind === 'memory'
      ? { address: place.address, size: value.type.size }
      : { address: addressOf(debug, what.replace(/^\*/, '')), size: 4 };
  if (bytes.size > PAGE_SIZE) throw new UserError(`${what} is larger than a page. Watch a part of it instead.`);
  const { pid } = target.process(only.process);
  return watchpoint(target, description, bytes, new Map([[pid, target.programOf(pid)]]));
}

function* setWatchpoint(debug: Debugger, description: string): Moves<string> {
  const [what, only] = splitConditions(debug, description, ['process', 'frame']);
  if (what === '' && only.frame !== undefined) return announce(debug, frameWatchpoint(debug.target, description, only));
  function* inKernel(): Moves<string> {
    const field = findField(debug.timeline.traced, what, yield* selectedCall(debug));
    if (what !== description)
      throw new UserError(
        'A watchpoint in the kernel watches one object. It cannot be limited to a process or a frame.',
      );
    return announce(debug, fieldWatchpoint(debug.timeline, `${description}, of ${field.owner}`, field));
  }
  return yield* eitherLanguage(
    debug,
    what,
    inKernel,
    (note) => announce(debug, watchInProgram(debug, description, what, only)) + note,
  );
}

export const listPoints = ({ points }: Debugger): string =>
  columns([...points.all].map(([number, { kind, description }]) => [String(number), kind, description])) ||
  'There are no breakpoints.';

export const STOPPING: readonly Command[] = [
  {
    name: 'break',
    aliases: ['b'],
    help: 'Stop at a function, a line or an address, in a program or in the kernel.',
    examples: [
      'break main',
      'break mine.c:12 if i == 100',
      'break *0x10074 process 3',
      'break Mapper.unmap if pageNumber === 0x13',
      'break fault.ts:40',
    ],
    run: setBreakpoint,
  },
  {
    name: 'watch',
    help: 'Stop when a variable, a word or a field of a kernel object changes, or when anything happens to a frame.',
    examples: ['watch total', 'watch 0x7ffffe00', 'watch page.dirty', 'watch frame 3'],
    run: setWatchpoint,
  },
  {
    name: 'catch',
    help: 'Stop at one kind of kernel event. You can limit the stop to one process, page or frame.',
    topics: Object.keys(CATCHABLE),
    examples: [
      'catch fault',
      'catch cow process 3',
      'catch evict page 0x15',
      'catch swap-in frame 2',
      'catch syscall mmap2',
    ],
    run(debug: Debugger, description: string): Reply {
      const [what, only] = splitConditions(debug, description, ['process', 'page', 'frame']);
      const [word, call] = what.split(/\s+/);
      const topic = choose(word, Object.keys(CATCHABLE), 'something to catch');
      if (call !== undefined && topic !== 'syscall')
        throw new UserError(`"${call}" is not a condition. Write process, page or frame, followed by a number.`);
      return announce(debug, catchpoint(debug.target, description, topic, call, only));
    },
  },
  {
    name: 'delete',
    aliases: ['d'],
    help: 'Remove breakpoints, watchpoints or catchpoints by number. With no number, remove all of them.',
    examples: ['delete 2', 'delete'],
    run({ points }: Debugger, rest: string): Reply {
      if (rest === '') return points.all.clear();
      for (const word of rest.split(/\s+/))
        if (!points.all.delete(whole(word, 'A breakpoint'))) throw new UserError(`There is no breakpoint ${word}.`);
    },
  },
];

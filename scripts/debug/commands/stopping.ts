// The commands that say where to stop.

import type { KernelEvent } from '../../../kernel/events.ts';
import { PAGE_SIZE } from '../../../machine/hardware.ts';
import type { DebugInfo } from '../../../userland/toolchain/debug-info/read.ts';
import { columns } from '../../host/terminal.ts';
import { UserError } from '../../host/user-error.ts';
import { evaluate } from '../expression.ts';
import type { Condition, Point } from '../points.ts';
import { addressOf, choose, type Command, type Debugger, frameNumber, whole, type Reply } from './command.ts';

const EVENTS: Record<string, KernelEvent['type']> = {
  fault: 'fault',
  evict: 'evict',
  cow: 'cow-copy',
  'swap-in': 'page-in',
  'swap-out': 'write-back',
  daemon: 'daemon-start',
  switch: 'switch',
  syscall: 'syscall',
  oom: 'oom',
  fork: 'spawn',
  exit: 'exit',
};
const CONDITION = /(?:^|\s+)(?:if\s+|and\s+)?(process|pid|page|frame)(?:\s*==?\s*|\s+)(\w+)$/;

/** Takes `process 3`, `page 0x10` and `frame 7` off the end. */
function splitConditions(debug: Debugger, text: string, allowed: readonly (keyof Condition)[]): [string, Condition] {
  const only: Record<string, number> = {};
  for (let match; (match = CONDITION.exec(text)); text = text.slice(0, match.index)) {
    const name = (match[1] === 'pid' ? 'process' : match[1]) as keyof Condition;
    if (!allowed.includes(name)) throw new UserError(`That can be narrowed only by ${allowed.join(' or ')}.`);
    only[name] = name === 'frame' ? frameNumber(debug, match[2]) : whole(match[2], `The ${name}`);
  }
  return [text, only];
}

function locate(debug: Debugger, place: string): (info: DebugInfo) => number[] {
  if (/^(\*|0x|$)/.test(place)) {
    const address = addressOf(debug, place.replace(/^\*/, '') || '$pc');
    return () => [address];
  }
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(place) ?? [];
  if (line === undefined)
    return (info) => [info.addressOf(place) ?? []].flat().map((address) => info.afterPrologue(address));
  const current = debug.target.findProcess();
  const here = current && debug.target.programOf(current.pid).info.lineAt(debug.target.registersOf(current).pc)?.file;
  return (info) =>
    info.addressesOfLine(
      file ??
        (here?.includes('userland/libc/') ? undefined : here) ??
        info.lineAt(info.addressOf('main') ?? 0)?.file ??
        '',
      Number(line),
    );
}

const announce = (debug: Debugger, point: Point): string => `${point.kind} ${debug.points.add(point)}: ${point.words}`;

export const listPoints = ({ points }: Debugger): string =>
  columns([...points.all].map(([number, { kind, words }]) => [String(number), kind, words])) ||
  'There are no breakpoints.';

export const STOPPING: readonly Command[] = [
  {
    name: 'break',
    aliases: ['b'],
    help: 'stop at a function, a line or an address, in every process or in one',
    examples: ['break main', 'break mine.c:12', 'break *0x10074 process 3'],
    run(debug: Debugger, words: string): Reply {
      const [place, only] = splitConditions(debug, words, ['process']);
      const addressesIn = locate(debug, place);
      const names = [...debug.timeline.simulation.contents.keys()];
      if (!names.some((name) => addressesIn(debug.target.programNamed(name).info).length > 0))
        throw new UserError(`No program has code at "${place}".`);
      return announce(debug, { kind: 'Breakpoint', words: words || 'here', only, addressesIn });
    },
  },
  {
    name: 'watch',
    help: "stop when a variable or the word at an address changes in this process, or at a frame's every store and event",
    examples: ['watch total', 'watch 0x7ffffe00', 'watch frame 3'],
    run(debug: Debugger, words: string): Reply {
      const [what, only] = splitConditions(debug, words, ['process', 'frame']);
      if (what === '' && only.frame !== undefined) return announce(debug, { kind: 'Frame watchpoint', words, only });
      const value = evaluate(what.replace(/^\*(?=\d)/, ''), debug.target, debug.level);
      if (typeof value !== 'bigint' && value.place.kind !== 'memory' && value.place.kind !== 'value') {
        throw new UserError(`${what} is not in memory: it lives in a register unless its address is taken.`);
      }
      const place =
        typeof value !== 'bigint' && value.place.kind === 'memory'
          ? { address: value.place.address, size: value.type.size }
          : undefined;
      const { address, size } = place ?? { address: addressOf(debug, what.replace(/^\*/, '')), size: 4 };
      if (size > PAGE_SIZE) throw new UserError(`${what} is larger than a page; watch a part of it.`);
      return announce(debug, {
        kind: 'Watchpoint',
        words,
        only: { process: debug.target.process(only.process).pid },
        address,
        size,
      });
    },
  },
  {
    name: 'catch',
    help: 'stop at a step of the kernel, perhaps only for one process, page number or frame',
    topics: Object.keys(EVENTS),
    examples: [
      'catch fault',
      'catch cow process 3',
      'catch evict page 0x15',
      'catch swap-in frame 2',
      'catch syscall mmap2',
    ],
    run(debug: Debugger, words: string): Reply {
      const [what, only] = splitConditions(debug, words, ['process', 'page', 'frame']);
      const [word, call] = what.split(/\s+/);
      const topic = choose(word, Object.keys(EVENTS), 'something to catch');
      if (call !== undefined && topic !== 'syscall')
        throw new UserError(`"${call}" is no condition; use process, page or frame and a number.`);
      // A fault has no frame until it is over.
      const type = topic === 'fault' && only.frame !== undefined ? 'fault-done' : EVENTS[topic];
      const matches = (event: KernelEvent): boolean =>
        event.type === type &&
        !('area' in event && event.area !== 'swap') &&
        (call === undefined || ('name' in event && event.name === call));
      return announce(debug, { kind: 'Catchpoint', words, only, matches });
    },
  },
  {
    name: 'delete',
    aliases: ['d'],
    help: 'remove breakpoints, watchpoints or catchpoints by number, or all of them',
    examples: ['delete 2', 'delete'],
    run({ points }: Debugger, rest: string): Reply {
      if (rest === '') return points.all.clear();
      for (const word of rest.split(/\s+/))
        if (!points.all.delete(whole(word, 'A breakpoint'))) throw new UserError(`There is no breakpoint ${word}.`);
    },
  },
];

// The commands that look at a program.

import { formatValue } from '../../../userland/toolchain/debug-info/format.ts';
import { UserError } from '../../host/user-error.ts';
import { evaluate, numberOf } from '../expression.ts';
import { describeFrame, linesOf } from '../places.ts';
import { addressOf, type Command, type Debugger, whole, type Reply } from './command.ts';
import { examine, formatted, listing } from './examine.ts';

const LINES_LISTED = 10;
const MAX_CALLS = 100;

function list(debug: Debugger, rest: string): string {
  const { target } = debug;
  const process = target.findProcess();
  const { info } = process
    ? target.programOf(process.pid)
    : target.programNamed([...debug.timeline.simulation.contents.keys()][0]);
  const here = process && info.lineAt(target.stackOf(process, debug.level + 1).at(-1)!.lookupPc);
  const main = info.lineAt(info.addressOf('main') ?? 0);
  const [, file = (here ?? main)?.file ?? '', line] = /^(?:(.+):)?(\d+)$/.exec(rest) ?? [];
  const named = line ? info.lineAt(info.addressesOfLine(file, 1)[0]) : info.lineAt(info.addressOf(rest) ?? 0);
  const centre =
    rest === ''
      ? (debug.listed ?? here ?? main)
      : named && { file: named.file, line: line ? Number(line) : named.line };
  const source = centre ? linesOf(centre.file) : [];
  if (!centre || source.length === 0)
    throw new UserError(`There is no source for ${centre?.file ?? (rest || 'this place')}.`);

  const first = Math.max(1, centre.line - LINES_LISTED / 2);
  debug.listed = { file: centre.file, line: first + 1.5 * LINES_LISTED };
  const mark = (number: number): string => (here?.file === centre.file && here.line === number ? '>' : '');
  return (
    source
      .slice(first - 1, first - 1 + LINES_LISTED)
      .map((text, index) => `${first + index}${mark(first + index)}\t${text}`)
      .join('\n') || 'That is the end of the file.'
  );
}

function selectCall(debug: Debugger, level: number): string {
  const process = debug.target.process();
  const frame = level >= 0 && level < MAX_CALLS ? debug.target.stackOf(process, level + 1)[level] : undefined;
  if (!frame) throw new UserError('There is no such call on the stack.');
  Object.assign(debug, { level, listed: undefined });
  return `#${level} ${describeFrame(debug.target.programOf(process.pid), frame)}`;
}

export function listLocals({ target, level }: Debugger): string {
  const process = target.process();
  const [frame, { scopes, info }] = [target.stackOf(process, level + 1).at(-1)!, target.programOf(process.pid)];
  const locals = scopes
    .localsAt(frame.lookupPc)
    .map((each) => `${each.name} = ${formatValue(each.valueIn(frame, target.memoryOf(process)), info)}`);
  return locals.join('\n') || 'There are no local variables here.';
}

export const PROGRAM: readonly Command[] = [
  {
    name: 'print',
    aliases: ['p'],
    help: 'show a C expression, wherever its pages are',
    examples: ['print list->next->value', 'print &table[3]', 'print/x $sp'],
    run({ target, level }: Debugger, rest: string): Reply {
      const [, letter, text] = /^(?:\/([xductc])\s+)?(.*)$/s.exec(rest)!;
      const value = evaluate(text, target, level);
      const isInteger = typeof value === 'bigint';
      if (letter) return `${text} = ${formatted(numberOf(value), letter, !isInteger && value.type.size === 8 ? 8 : 4)}`;
      return `${text} = ${isInteger ? value : formatValue(value, target.programOf(target.process().pid).info)}`;
    },
  },
  {
    name: 'x',
    help: 'examine memory: a count, a format (x d u t c s i) and a size (b h w g)',
    examples: ['x/8xw $sp', 'x/s name', 'x/4i $pc'],
    run: examine,
  },
  {
    name: 'list',
    aliases: ['l'],
    repeats: 'bare',
    help: 'show source',
    examples: ['list', 'list main', 'list mine.c:20'],
    run: list,
  },
  {
    name: 'disassemble',
    help: 'show the instructions of this function, or of another',
    examples: ['disassemble', 'disassemble main'],
    run(debug: Debugger, rest: string): Reply {
      const address = addressOf(debug, rest || '$pc');
      const symbol = debug.target.programOf(debug.target.process().pid).info.symbolAt(address);
      if (!symbol?.size) return listing(debug, address, (_, done) => done < LINES_LISTED);
      return listing(debug, symbol.address, (at) => at < symbol.address + symbol.size);
    },
  },
  {
    name: 'backtrace',
    aliases: ['bt', 'where'],
    help: 'show the calls in progress',
    examples: ['backtrace'],
    run({ target }: Debugger): Reply {
      const process = target.process();
      return target
        .stackOf(process, MAX_CALLS)
        .map((frame, level) => `#${level} ${describeFrame(target.programOf(process.pid), frame)}`)
        .join('\n');
    },
  },
  {
    name: 'up',
    repeats: true,
    help: "look at the caller's variables",
    examples: ['up'],
    run: (debug) => selectCall(debug, debug.level + 1),
  },
  {
    name: 'down',
    repeats: true,
    help: "look at the callee's again",
    examples: ['down'],
    run: (debug) => selectCall(debug, debug.level - 1),
  },
  {
    name: 'process',
    help: 'look at another process, until the run moves',
    examples: ['process 3'],
    run(debug: Debugger, rest: string): Reply {
      debug.target.chosenPid = debug.target.process(whole(rest, 'The process')).pid;
      return selectCall(debug, 0);
    },
  },
  {
    name: 'echo',
    help: 'print text',
    examples: ['echo after the fork'],
    run: (_, rest) => rest.replace(/\\n$/, '').replaceAll('\\n', '\n'),
  },
];

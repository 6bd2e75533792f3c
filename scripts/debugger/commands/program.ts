// The commands that look at a program.

import { addressOf, type Command, type Debugger, type Reply } from './command.ts';
import { examine, listing } from './examine.ts';
import { LINES_LISTED, LIST } from './list.ts';
import { PRINT } from './variables.ts';

export const PROGRAM: readonly Command[] = [
  PRINT,
  {
    name: 'x',
    help: 'Examine memory. After the /, give a count, a format (x d u t c s i) and a size (b h w g).',
    examples: ['x/8xw $sp', 'x/s name', 'x/4i $pc'],
    run: examine,
  },
  LIST,
  {
    name: 'disassemble',
    help: 'Show the instructions of this function, or of the function that you name.',
    examples: ['disassemble', 'disassemble main'],
    run(debug: Debugger, rest: string): Reply {
      const address = addressOf(debug, rest || '$pc');
      const symbol = debug.target.programOf(debug.target.process().pid).info.symbolAt(address);
      if (!symbol?.size) return listing(debug, address, (_, done) => done < LINES_LISTED);
      return listing(debug, symbol.address, (at) => at < symbol.address + symbol.size);
    },
  },
  {
    name: 'echo',
    aliases: ['e'],
    help: 'Print some text.',
    examples: ['echo after the fork'],
    run: (_, rest) => rest.replace(/\\n$/, '').replaceAll('\\n', '\n'),
  },
];

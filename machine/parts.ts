// Builds the parts of a machine and wires them together.

import { Board } from './board.ts';
import { CacheHierarchy } from './cache/hierarchy.ts';
import { Cpu } from './cpu/cpu.ts';
import { Hart } from './cpu/hart.ts';
import { Interpreter } from './cpu/interpreter.ts';
import { Stops } from './cpu/stops.ts';
import { Disk } from './devices/disk.ts';
import { Interrupts } from './devices/interrupts.ts';
import { Memory } from './memory.ts';
import { Mmu } from './mmu/mmu.ts';
import type { MachineOptions } from './options.ts';
import { randomStream } from './random.ts';
import { LateTranslator } from './translator/late-translator.ts';
import { Translator } from './translator/translator.ts';

const INSTRUCTIONS_BEFORE_TRANSLATING = 5000;

export interface Parts {
  readonly options: MachineOptions;
  readonly board: Board;
  readonly memory: Memory;
  readonly cache: CacheHierarchy | undefined;
  readonly mmu: Mmu;
  readonly disk: Disk;
  readonly interrupts: Interrupts;
  readonly hart: Hart;
  readonly stops: Stops;
  readonly interpreter: Interpreter;
  readonly translator: LateTranslator | undefined;
  readonly cpu: Cpu;
}

export function assemble(options: MachineOptions): Parts {
  const board = new Board();
  const memory = new Memory(options.frames + options.kernelFrames);
  const cache =
    options.cache &&
    new CacheHierarchy(
      options.cache,
      randomStream(options.seed, 'cache'),
      (event) => board.announce?.(event),
      memory.bytes,
    );
  if (cache) memory.onOverwrite = (frame) => cache.invalidateFrame(frame);
  const mmu = new Mmu(board, memory, cache, options);
  const disk = new Disk(board, memory, options);
  const interrupts = new Interrupts(board, disk);
  const hart = new Hart();
  const stops = new Stops(board);
  const interpreter = new Interpreter(board, hart, memory, mmu, stops, options.costs.instruction);
  const make = (): Translator => new Translator({ options, board, hart, memory, cache, mmu, stops, interpreter });
  const wait = options.translateAfter === undefined ? INSTRUCTIONS_BEFORE_TRANSLATING : 0;
  const translator = options.engine === 'translate' ? new LateTranslator(board, interpreter, wait, make) : undefined;
  const cpu = new Cpu(board, hart, mmu, interrupts, stops, interpreter, translator, options);
  return { options, board, memory, cache, mmu, disk, interrupts, hart, stops, interpreter, translator, cpu };
}

// The fast engine. It interprets code until it is hot, and from then on runs it as JavaScript.
// Translated code does only what is plain: anything unusual it leaves, untouched, to the interpreter.

import type { Board } from '../board.ts';
import type { Engine, Hart } from '../cpu/hart.ts';
import type { Interpreter } from '../cpu/interpreter.ts';
import type { Trap } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import type { Mmu } from '../mmu/mmu.ts';
import type { MachineOptions } from '../options.ts';
import { Assistant } from './assistant.ts';
import { CodeCache } from './code-cache.ts';
import { placeOf, type CodePage, type Translation } from './code-page.ts';
import { Compiler } from './compiler.ts';
import { BUDGET, TRANSFERS } from './emitter.ts';
import { missBurst, type MissBurst } from './miss-burst.ts';
import { REGION_SIZE } from './region.ts';
import { Shortcuts } from './shortcuts.ts';

/** So that the loads and the stores of a slice each fit in half a word. */
const LONGEST_SLICE = 32_000;

export class Translator implements Engine {
  readonly compiler: Compiler;
  private readonly code: CodeCache;
  private readonly burst: MissBurst;
  private readonly assistant: Assistant;
  /** With a buffer of its own, so that the host never moves it and can compile its address in. */
  private readonly tally = new Int32Array(new ArrayBuffer(8));
  private readonly instructionCost: number;
  /** The translation that left the instruction at the pc to the interpreter, if one did. */
  private bailedOut: Translation | undefined = undefined;

  constructor(
    private readonly board: Board,
    private readonly hart: Hart,
    memory: Memory,
    mmu: Mmu,
    private readonly interpreter: Interpreter,
    options: MachineOptions,
  ) {
    const { costs, translateAfter } = options;
    const shortcuts = new Shortcuts(memory, mmu);
    this.code = new CodeCache(memory, shortcuts);
    this.burst = missBurst(board, memory, mmu, shortcuts, options);
    shortcuts.beforeUsingTlb = this.burst.end;
    this.assistant = new Assistant(board, mmu, this.code, this.burst, costs);
    this.instructionCost = costs.instruction;
    const { load, store } = shortcuts;
    const { bytes, halves, words, view } = memory;
    // The proxy keeps the host from copying this long and rare path into each region, in place of the short ones.
    const assist = new Proxy(this.assistant.assist.bind(this.assistant), {});
    const bindings = {
      ...interpreter.fpu,
      hart,
      registers: hart.registers,
      floats: hart.floats,
      doubles: new Float64Array(hart.floats.buffer, 0, 32),
      tally: this.tally,
      load,
      store,
      bytes,
      halves,
      words,
      view,
      assist,
      inBurst: this.burst.access,
    };
    this.compiler = new Compiler(this.code, bindings, translateAfter);
  }

  run(untilInstruction: number, untilCycle: number): Trap | undefined {
    const { board, hart, interpreter } = this;
    let hasArrived = true;
    let cameFrom = hart.pc;
    while (board.instructions < untilInstruction && board.cycles < untilCycle && !board.hasNewOrders) {
      const { pc } = hart;
      const page = this.code.pageAt(pc);
      if (page !== undefined) {
        const place = placeOf(pc);
        if (page.entries[place] !== undefined) {
          // Half of the time that is left, so that TLB misses on the way cannot carry the slice past its end.
          const inTime = (untilCycle - board.cycles) / (2 * this.instructionCost);
          const slice = Math.min(LONGEST_SLICE, untilInstruction - board.instructions, inTime) | 0;
          if (slice > REGION_SIZE) {
            this.assistant.beginSlice(untilCycle - slice * this.instructionCost);
            this.runSlice(page.entries[place], slice - REGION_SIZE);
            hasArrived = this.bailedOut === undefined;
            if (hasArrived) cameFrom = hart.pc;
            const trap = hasArrived ? undefined : this.finishBailout(this.bailedOut!);
            if (trap !== undefined) return trap;
            continue;
          }
        } else if (hasArrived && this.compiler.noteArrival(page, pc, cameFrom)) {
          continue;
        }
        page.heat[place]++;
      }
      const trap = interpreter.step();
      if (trap !== undefined) return trap;
      const { op, length } = interpreter.last;
      if (op === 'jalr') page?.noteTarget(pc, (cameFrom = hart.pc));
      hasArrived = hart.pc !== ((pc + length) | 0) || placeOf(hart.pc) < 2 || interpreter.lastWasRare;
    }
    return undefined;
  }

  /** Goes from region to region. One that starts within the budget may overdraw it by its own size. */
  private runSlice(first: Translation, budget: number): void {
    const { board, tally } = this;
    tally[BUDGET] = budget;
    tally[TRANSFERS] = 0;
    let { pc } = this.hart;
    let translation: Translation | undefined = first;
    do {
      pc = translation.run(pc);
      if ((pc & 1) !== 0) break;
      const next: Translation | undefined = tally[BUDGET] > 0 ? this.pageAt(pc)?.entries[placeOf(pc)] : undefined;
      if (next !== undefined && --translation.patience === 0) this.compiler.considerJoining(translation, next);
      translation = next;
    } while (translation !== undefined);
    this.burst.end();
    this.bailedOut = translation;
    this.hart.pc = pc & ~1;

    const instructions = budget - tally[BUDGET];
    const loads = tally[TRANSFERS] & 0xffff;
    const stores = tally[TRANSFERS] >> 16;
    board.instructions += instructions;
    board.cycles += instructions * this.instructionCost;
    board.loads += loads;
    board.stores += stores;
    board.tlbLookups += instructions + loads + stores;
  }

  private pageAt(pc: number): CodePage | undefined {
    const page = this.code.pageAt(pc);
    if (page !== undefined || !this.burst.isOn()) return page;
    this.burst.fetch(pc);
    return this.code.pageAt(pc);
  }

  private finishBailout(translation: Translation): Trap | undefined {
    const { pc } = this.hart;
    const trap = this.assistant.takeTrap() ?? this.interpreter.step();
    if (trap === undefined) this.compiler.noteBailout(translation, pc, this.board.instructions);
    return trap;
  }
}

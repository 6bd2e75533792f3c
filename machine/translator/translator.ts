// The fast engine. It interprets code until it is hot, and from then on runs it as JavaScript.
// Translated code does only what is plain: anything unusual it leaves, untouched, to the interpreter.

import type { Board } from '../board.ts';
import type { Engine, Hart } from '../cpu/hart.ts';
import type { Interpreter } from '../cpu/interpreter.ts';
import type { Stops } from '../cpu/stops.ts';
import type { Trap } from '../hardware.ts';
import type { Mmu } from '../mmu/mmu.ts';
import type { ReferenceTally } from '../mmu/reference-tally.ts';
import type { Parts } from '../parts.ts';
import { Assistant } from './assistant.ts';
import { cacheGate, type CacheGate } from './cache-gate.ts';
import { CodeCache } from './code-cache.ts';
import { placeOf, type Translation } from './code-page.ts';
import { Compiler } from './compiler.ts';
import { BUDGET, dispatcher, TRANSFERS, type Dispatcher } from './dispatcher.ts';
import { frameTracker } from './frame-tracker.ts';
import { missBurst, type MissBurst } from './miss-burst.ts';
import { pageTracker } from './page-tracker.ts';
import { REGION_SIZE } from './region.ts';
import { Shortcuts } from './shortcuts.ts';
import type { Tracker } from './tracker.ts';

/** So that the loads and the stores of a slice each fit in half a word. */
const LONGEST_SLICE = 32_000;

type Surroundings = Omit<Parts, 'disk' | 'interrupts' | 'translator' | 'cpu'>;

export class Translator implements Engine {
  readonly compiler: Compiler;
  private readonly board: Board;
  private readonly hart: Hart;
  private readonly mmu: Mmu;
  private readonly stops: Stops;
  private readonly interpreter: Interpreter;
  private readonly trackers: Tracker[];
  private readonly gate: CacheGate | undefined;
  private readonly code: CodeCache;
  private readonly dispatch: Dispatcher;
  private readonly burst: MissBurst;
  private readonly assistant: Assistant;
  /** With a buffer of its own, so that the host never moves it and can compile its address in. */
  private readonly tally = new Int32Array(new ArrayBuffer(8));
  private readonly instructionCost: number;
  /** With its hits in the cache. */
  private readonly dearestInstruction: number;

  constructor({ options, board, hart, memory, cache, mmu, stops, interpreter }: Surroundings) {
    const { costs, tlb, translateAfter } = options;
    [this.board, this.hart, this.mmu, this.stops, this.interpreter] = [board, hart, mmu, stops, interpreter];
    const shortcuts = new Shortcuts(memory, mmu);
    this.code = new CodeCache(memory, shortcuts);
    stops.onNewBreakpoint = (pc) => this.code.discardAt(pc);
    this.burst = missBurst(board, memory, mmu, shortcuts, stops, options);
    shortcuts.beforeUsingTlb = this.burst.end;
    const pages = tlb.replacement === 'lru' ? pageTracker(mmu) : undefined;
    this.trackers = pages ? [pages] : [];
    this.gate = cache && cacheGate(board, mmu, cache, shortcuts.fetch);
    this.assistant = new Assistant(board, mmu, this.code, this.burst, pages, costs);
    this.instructionCost = costs.instruction;
    this.dearestInstruction = costs.instruction + 2 * (cache?.hitCycles ?? 0);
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
      longs: new Float64Array(bytes.buffer),
      view,
      assist,
      inBurst: this.burst.access,
      notePage: pages?.notePage,
      cacheFetch: this.gate?.cacheFetch,
      cacheData: this.gate?.cacheData,
      cacheDataAndFetch: this.gate?.cacheDataAndFetch,
      cacheShape: options.cache && { blockBytes: options.cache.levels[0].blockBytes, isSplit: options.cache.split },
    };
    this.compiler = new Compiler(this.code, stops, bindings, translateAfter);
    this.dispatch = dispatcher(hart, this.tally, this.code, this.compiler, this.burst, stops, this.trackers);
  }

  run(untilInstruction: number, untilCycle: number): Trap | undefined {
    const { board, hart, interpreter } = this;
    if (this.mmu.watchers.tally !== undefined && !this.compiler.tracksFrames) this.trackFrames(this.mmu.watchers.tally);
    let hasArrived = true;
    const resumedAt = hart.pc;
    let cameFrom = hart.pc;
    while (board.instructions < untilInstruction && board.cycles < untilCycle && !board.hasNewOrders) {
      const { pc } = hart;
      if (this.stops.breaksAt(pc)) break;
      const page = this.code.pageAt(pc);
      if (page !== undefined) {
        const place = placeOf(pc);
        if (page.entries[place] !== undefined) {
          // Half of the time that is left, so that misses on the way cannot carry the slice past its end.
          const inTime = (untilCycle - board.cycles) / (2 * this.dearestInstruction);
          const slice = Math.min(LONGEST_SLICE, untilInstruction - board.instructions, inTime) | 0;
          if (slice > REGION_SIZE) {
            this.shareOut(untilCycle - board.cycles - slice * this.dearestInstruction);
            const bailedOut = this.runSlice(page.entries[place], slice - REGION_SIZE);
            hasArrived = bailedOut === undefined;
            if (hasArrived) cameFrom = hart.pc;
            const trap = bailedOut && this.finishBailout(bailedOut);
            if (trap !== undefined) return trap;
            continue;
          }
        } else if (hasArrived) {
          if (pc === cameFrom && pc !== resumedAt) page.landings.add(pc);
          if (this.compiler.noteArrival(page, pc, cameFrom)) continue;
        }
        page.heat[place]++;
      }
      const trap = interpreter.step();
      if (trap !== undefined) return trap;
      const { op, length } = interpreter.last;
      if (op === 'jalr') page?.noteTarget(pc, (cameFrom = hart.pc));
      else if ((hart.pc ^ pc) >>> 12 !== 0) cameFrom = hart.pc;
      hasArrived = hart.pc !== ((pc + length) | 0) || placeOf(hart.pc) < 2 || interpreter.lastWasRare;
    }
    return undefined;
  }

  private trackFrames(tally: ReferenceTally): void {
    const frames = frameTracker(tally);
    this.trackers.push(frames);
    this.compiler.trackFrames(frames.noteFrame);
  }

  /** Gives the TLB and the caches each their part of the cycles that misses may take. */
  private shareOut(spareCycles: number): void {
    const share = this.gate === undefined ? spareCycles : spareCycles / 2;
    this.assistant.beginSlice(this.board.cycles + share);
    this.gate?.beginSlice(share);
  }

  /** Returns the translation that left the instruction at the pc to the interpreter, if one did. */
  private runSlice(first: Translation, budget: number): Translation | undefined {
    const { board, tally, trackers } = this;
    tally[BUDGET] = budget;
    tally[TRANSFERS] = 0;
    for (const tracker of trackers) tracker.beginSlice(budget);
    const bailedOut = this.dispatch(first);
    this.burst.end();
    for (const tracker of trackers) tracker.endSlice(tally[BUDGET]);

    const instructions = budget - tally[BUDGET];
    const loads = tally[TRANSFERS] & 0xffff;
    const stores = tally[TRANSFERS] >> 16;
    board.instructions += instructions;
    board.cycles += instructions * this.instructionCost;
    board.loads += loads;
    board.stores += stores;
    board.tlbLookups += instructions + loads + stores;
    this.gate?.endSlice(instructions, loads + stores);
    return bailedOut;
  }

  private finishBailout(translation: Translation): Trap | undefined {
    const { pc } = this.hart;
    const trap = this.assistant.takeTrap(pc, translation.page) ?? this.interpreter.step();
    if (trap === undefined) this.compiler.noteBailout(translation, pc, this.board.instructions);
    return trap;
  }
}

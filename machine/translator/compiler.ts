// Decides what is worth translating, and translating again. The host runs a new function slowly until it has
// optimised it, which takes tens of milliseconds; so a second translation needs far more evidence than the first.

import type { Stops } from '../cpu/stops.ts';
import type { CodeCache } from './code-cache.ts';
import { placeOf, type CodePage, type Translation } from './code-page.ts';
import { emitRegion } from './emitter.ts';
import { link, type Bindings } from './linker.ts';
import { chooseRegion, joinRegions, REGION_SIZE, type Choice, type Region } from './region.ts';

/** With this many instructions between them, bailouts cost less than calls for help would. */
const BEARABLE_BAILOUT_DISTANCE = 2000;

export class Compiler {
  regionsTranslated = 0;
  private readonly choice: Choice;
  private readonly assistAfter: number;
  private readonly joinAfter: number;

  constructor(
    private readonly code: CodeCache,
    stops: Stops,
    private bindings: Bindings,
    private readonly translateAfter = 300,
  ) {
    this.choice = { warmth: Math.ceil(translateAfter / 128), heat: translateAfter / 4, stops };
    this.assistAfter = 16 * translateAfter;
    this.joinAfter = 4 * translateAfter ** 2;
  }

  get tracksFrames(): boolean {
    return this.bindings.noteFrame !== undefined;
  }

  /** What has been translated so far would tell nothing. */
  trackFrames(noteFrame: Bindings['noteFrame']): void {
    this.bindings = { ...this.bindings, noteFrame };
    this.code.discardAll();
  }

  /**
   * Control has jumped to `pc`, where no region begins. Returns whether one has been made. A loop gets hot before
   * its function does, so the region also takes in `cameFrom`, where the interpreter began on its way here.
   */
  noteArrival(page: CodePage, pc: number, cameFrom: number): boolean {
    // Code that follows a full region has been getting hot all along, though nothing jumped there.
    const isHot = !page.usesAny(pc, 1) && page.heat[placeOf(pc)] >= this.translateAfter;
    if (++page.arrivals[placeOf(pc)] < this.translateAfter && !isHot) return false;
    page.arrivals[placeOf(pc)] = 0;
    const region = chooseRegion(page, [cameFrom, pc], this.choice);
    if (region === undefined) {
      page.heat[placeOf(pc)] = 0;
      return false;
    }
    this.install(page, region, new Set());
    this.code.trim();
    return true;
  }

  /** A call for help slows the code around it a little, so only accesses that often need it are given one. */
  noteBailout(translation: Translation, pc: number, instructions: number): void {
    const { page, region, assisted } = translation;
    if (assisted.has(pc)) return;
    page.bailouts[placeOf(pc)]++;
    if (translation.bailouts++ === 0) translation.bailoutsSince = instructions;
    if (translation.bailouts < this.assistAfter) return;
    translation.bailouts = 0;
    if (instructions - translation.bailoutsSince > this.assistAfter * BEARABLE_BAILOUT_DISTANCE) return;
    const often = Math.min(255, Math.ceil(this.assistAfter / REGION_SIZE));
    for (const other of region.instructions.keys()) if (page.bailouts[placeOf(other)] >= often) assisted.add(other);
    translation.run = this.translate(region, assisted);
  }

  /** `to` is only a sample of where `from` leads within its page, but frequent ways are sampled most. */
  considerJoining(from: Translation, to: Translation): void {
    from.patience = this.joinAfter;
    const region = joinRegions(from.page, from.region, to.region);
    if (region !== undefined) this.install(from.page, region, new Set([...from.assisted, ...to.assisted]));
  }

  private translate(region: Region, assisted: ReadonlySet<number>): Translation['run'] {
    return link([...region.entries], emitRegion(region, assisted, this.bindings), this.bindings);
  }

  private install(page: CodePage, region: Region, assisted: Set<number>): void {
    const run = this.translate(region, assisted);
    page.install({ page, region, run, assisted, bailouts: 0, bailoutsSince: -Infinity, patience: this.joinAfter });
    this.regionsTranslated++;
    this.code.instructions += region.instructions.size;
  }
}

// Decides what is worth translating, and translating again. The host runs a new function slowly until it has
// optimised it, which takes tens of milliseconds; so a second translation needs far more evidence than the first.

import type { Stops } from '../cpu/stops.ts';
import type { Bindings } from './bindings.ts';
import type { CodeCache } from './code-cache.ts';
import type { CodePage, Stub, Plan, Translation } from './code-page.ts';
import { emitRegion } from './emitter.ts';
import type { Region } from './flow-graph.ts';
import { link } from './linker.ts';
import { isReturn, placeOf } from './profile.ts';
import { straddles } from './references.ts';
import { chooseRegion, joinRegions, REGION_SIZE } from './region.ts';
import { calleesOf, type InstructionInfo } from './instruction-info.ts';
import { isTracked } from './tracker.ts';

/** With this many instructions between them, bailouts cost less than calls for help would. */
const BEARABLE_BAILOUT_DISTANCE = 2000;

const bailoutsAt = ({ page, pc }: InstructionInfo): number => page.profile.bailouts[placeOf(pc)];

export class Compiler {
  regionsTranslated = 0;
  /** Of the passages through the dispatcher. Odd, so as not to keep step with a loop. */
  readonly sampleEvery: number;
  private readonly assistAfter: number;
  private readonly detoursBorne: number;

  constructor(
    private readonly code: CodeCache,
    private readonly stops: Stops,
    private bindings: Bindings,
    private readonly translateAfter = 300,
  ) {
    this.sampleEvery = Math.floor(translateAfter * 0.7) | 1;
    this.assistAfter = 16 * translateAfter;
    this.detoursBorne = 6 * translateAfter;
  }

  get tracksFrames(): boolean {
    return this.bindings.noteFrame !== undefined;
  }

  /** What has been translated so far would tell nothing. */
  trackFrames(noteFrame: Bindings['noteFrame']): void {
    this.bindings = { ...this.bindings, noteFrame };
    this.code.discardAll();
  }

  /** Control has jumped to `pc`, where no region begins. Returns whether that has made it hot. */
  noteArrival(page: CodePage, pc: number): boolean {
    const { heat, arrivals } = page.profile;
    // Code that follows a full region has been getting hot all along, though nothing jumped there.
    const isHot = heat[placeOf(pc)] >= this.translateAfter && !page.usesAny(pc, 1);
    return ++arrivals[placeOf(pc)] >= this.translateAfter || isHot;
  }

  /**
   * Returns whether a region has been made. A loop gets hot before its function does, so the region also takes in
   * that, and `cameFrom`, where the interpreter began on its way here.
   */
  translateHot(page: CodePage, pc: number, cameFrom: number): boolean {
    const { profile } = page;
    profile.arrivals[placeOf(pc)] = 0;
    const earlier = [profile.functionAt(pc), cameFrom].filter(
      (other) => page.contains(other) && !page.usesAny(other, 1),
    );
    const first = this.translateAt(page, pc, earlier);
    if (first === undefined) profile.heat[placeOf(pc)] = 0;
    // The host makes a call quick only if it has always led to one function, so none may wait for its region.
    const made = new Set([first]);
    for (const caller of made)
      caller?.stubs.forEach((stub, target) => made.add(this.translateAt(stub.page, target, [])));
    this.code.trim();
    return first !== undefined;
  }

  /** A call for help slows the code around it a little, so only accesses that often need it are given one. */
  noteBailout(lastExit: number, instructions: number): void {
    const translation = this.code.translations[lastExit >> 8];
    if (translation === undefined) return;
    const { region, assisted } = translation;
    const { step } = region.nodes[lastExit & 255];
    // Help could take an instruction's second page out of the TLB.
    if (assisted.has(step.pc) || straddles(step)) return;
    step.page.profile.bailouts[placeOf(step.pc)]++;
    if (translation.bailouts++ === 0) translation.bailoutsSince = instructions;
    if (translation.bailouts < this.assistAfter) return;
    translation.bailouts = 0;
    if (instructions - translation.bailoutsSince > this.assistAfter * BEARABLE_BAILOUT_DISTANCE) return;
    const often = Math.min(255, Math.ceil(this.assistAfter / REGION_SIZE));
    for (const { step } of region.nodes) if (bailoutsAt(step) >= often && !straddles(step)) assisted.add(step.pc);
    this.translateAgain(translation);
  }

  /** A sample of the ways through the dispatcher. */
  noteDetour(lastExit: number, target: number): void {
    const from = this.code.translations[lastExit >> 8];
    if (from === undefined || from.stubs.has(target) || !this.translationAt(target)) return;
    const { step } = from.region.nodes[lastExit & 255];
    if (isReturn(step)) return;
    if (step.kind === 'jalr' && !(step.isCall && target === step.next)) step.page.profile.noteTarget(step.pc, target);
    from.detours.set(target, (from.detours.get(target) ?? 0) + 1);
    if (++from.detoursSeen === this.detoursBorne) this.shortenDetours(from);
  }

  /** Gives the region a stub for each frequent one, and joins those of the same function that have room. */
  private shortenDetours(from: Translation): void {
    const { stubs, detours, assisted } = from;
    const stubsBefore = stubs.size;
    let { region } = from;
    for (const [target, times] of [...detours].sort((a, b) => b[1] - a[1])) {
      const to = this.translationAt(target);
      if (to === undefined || times < this.detoursBorne / 64) continue;
      const { page } = to.region.byAddress.get(target)!.step;
      stubs.set(target, page.stubAt(target));
      const joined = page.profile.functions[placeOf(target)] === 0 && joinRegions(region, to.region);
      if (!joined) continue;
      region = joined;
      to.assisted.forEach((pc) => assisted.add(pc));
      to.stubs.forEach((stub, pc) => stubs.set(pc, stub));
    }
    detours.clear();
    from.detoursSeen = 0;
    if (region !== from.region) this.install(region, new Map(stubs), new Set(assisted));
    else if (stubs.size > stubsBefore) this.translateAgain(from);
  }

  private translationAt(pc: number): Translation | undefined {
    return this.code.knownPageAt(pc)?.entries[placeOf(pc)];
  }

  private translateAt(page: CodePage, pc: number, earlier: number[]): Translation | undefined {
    const { code, stops, translateAfter, bindings } = this;
    const choice = { warmth: Math.ceil(translateAfter / 150), maySpanPages: !isTracked(bindings), code, stops };
    const region = chooseRegion(page, pc, earlier, choice);
    return region && this.install(region, this.stubsFor(region), new Set());
  }

  /** For the calls, and the frequent ways out, that lead to code which has a region or deserves one. */
  private stubsFor({ nodes, byAddress }: Region): Map<number, Stub> {
    const stubs = new Map<number, Stub>();
    const add = (target: number): void => {
      const page = this.code.knownPageAt(target);
      if (page === undefined) return;
      page.profile.landings[placeOf(target)] = 1;
      const isDue = page.entries[placeOf(target)] || page.profile.heat[placeOf(target)] >= this.translateAfter / 8;
      if (isDue) stubs.set(target, page.stubAt(target));
    };
    const often = this.translateAfter / 32;
    nodes.forEach(({ step }) => {
      if (step.isCall) calleesOf(step).forEach(add);
      const leaves = (to: number): boolean => !byAddress.has(to) || (step.kind === 'jalr' && !step.page.contains(to));
      step.ways.forEach(({ to, times }) => times >= often && leaves(to) && add(to));
    });
    return stubs;
  }

  private translate(plan: Plan): Translation['run'] {
    return link(plan, emitRegion(plan), this.bindings);
  }

  private translateAgain(translation: Translation): void {
    translation.run = this.translate(translation);
    for (const page of translation.region.pages) page.updateStubs();
  }

  private install(region: Region, stubs: Map<number, Stub>, assisted: Set<number>): Translation {
    const plan = { number: this.code.translations.length, region, stubs, assisted, tracking: this.bindings };
    const run = this.translate(plan);
    const translation = { ...plan, run, detours: new Map(), detoursSeen: 0, bailouts: 0, bailoutsSince: -Infinity };
    this.code.add(translation);
    this.regionsTranslated++;
    return translation;
  }
}

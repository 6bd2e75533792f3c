// What the translator knows of one virtual page of code. It is tied to the page's contents and not to a frame,
// so it stays good when the page leaves memory and comes back elsewhere.

import { PAGE_SIZE } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import type { Region } from './region.ts';

/** Instructions start at even addresses. Each array here has a place for each. */
export const PLACES = PAGE_SIZE / 2;
const MOST_TARGETS = 64;
export const NO_FRAME = -1;

export const placeOf = (address: number): number => (address & (PAGE_SIZE - 1)) >> 1;

export interface Translation {
  readonly page: CodePage;
  readonly region: Region;
  /** Runs from one of the region's entries, and returns the next pc; plus 1 if the interpreter must execute that. */
  run: (pc: number) => number;
  /** The loads and stores that call for help when their shortcut fails, where the others leave the region. */
  readonly assisted: Set<number>;
  /** How often the others have left it, since the count of instructions was `bailoutsSince`. */
  bailouts: number;
  bailoutsSince: number;
  /** How many more times it may pass control to another before the two are considered for joining. */
  patience: number;
}

export class CodePage {
  frame = NO_FRAME;
  readonly entries = new Array<Translation | undefined>(PLACES).fill(undefined);
  /** How often the interpreter has executed each instruction, come to it by a jump, and been left it by a region. */
  readonly heat = new Uint32Array(PLACES);
  readonly arrivals = new Uint16Array(PLACES);
  readonly bailouts = new Uint8ClampedArray(PLACES);
  /** Where control has come from afar: from another page, by an indirect jump, or out of a region. */
  readonly landings = new Set<number>();
  /** Where each indirect jump has been seen to go within the page. */
  readonly targets = new Map<number, number[]>();

  // The halfwords that translations were made from. The rest of the page may change freely.
  private readonly isUsed = new Uint8Array(PLACES);
  private readonly usedPlaces: number[] = [];
  private readonly usedValues: number[] = [];

  /** `base` is the page's first address, signed. */
  constructor(
    private readonly memory: Memory,
    readonly base: number,
  ) {}

  get usedCount(): number {
    return this.usedPlaces.length;
  }

  contains(address: number): boolean {
    return (address & -PAGE_SIZE) === this.base;
  }

  physical(address: number): number {
    return this.frame * PAGE_SIZE + (address & (PAGE_SIZE - 1));
  }

  halfAt(address: number): number {
    return this.memory.halves[this.physical(address) >> 1];
  }

  noteTarget(pc: number, target: number): void {
    if (!this.contains(target)) return;
    const known = this.targets.get(pc);
    if (known === undefined) this.targets.set(pc, [target]);
    else if (known.length < MOST_TARGETS && !known.includes(target)) known.push(target);
  }

  install(translation: Translation): void {
    for (const [pc, { length }] of translation.region.instructions) {
      this.arrivals[placeOf(pc)] = 0;
      for (let offset = 0; offset < length; offset += 2) this.use(pc + offset);
    }
    for (const pc of translation.region.entries) this.entries[placeOf(pc)] = translation;
  }

  /** Gives up the translations that have the instruction at `pc`. */
  discardAt(pc: number): void {
    if (this.isUsed[placeOf(pc)] === 0) return;
    this.entries.forEach((translation, place) => {
      if (translation?.region.instructions.has(pc)) this.entries[place] = undefined;
    });
  }

  /** Whether a translation was made from any of these bytes. */
  usesAny(address: number, length: number): boolean {
    const last = placeOf(address + length - 1);
    for (let place = placeOf(address); length > 0 && place <= last; place++) if (this.isUsed[place] !== 0) return true;
    return false;
  }

  /** Whether every translation is right for what `frame` holds. */
  matches(frame: number): boolean {
    const { usedPlaces, usedValues } = this;
    const { halves } = this.memory;
    const start = frame * PLACES;
    for (let i = 0; i < usedPlaces.length; i++) if (halves[start + usedPlaces[i]] !== usedValues[i]) return false;
    return true;
  }

  private use(address: number): void {
    if (this.isUsed[placeOf(address)] !== 0) return;
    this.isUsed[placeOf(address)] = 1;
    this.usedPlaces.push(placeOf(address));
    this.usedValues.push(this.halfAt(address));
  }
}

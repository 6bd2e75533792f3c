// What the translator has made of one virtual page of code. It is tied to the page's contents and not to a frame,
// so it stays good when the page leaves memory and comes back elsewhere.

import { PAGE_SIZE } from '../hardware.ts';
import type { Memory } from '../memory.ts';
import type { Region } from './flow-graph.ts';
import { placeOf, PLACES, Profile } from './profile.ts';
import type { Tracking } from './tracker.ts';

export const NO_FRAME = -1;
/** No page's shortcut is odd. */
const NO_SHORTCUT = 1;

/**
 * Runs from one of a region's entries, and returns the next pc; plus 1 if the interpreter must execute that.
 * `depth` is how many regions are waiting for it.
 */
export type Run = (pc: number, depth: number) => number;

/** How one region calls another, whichever begins at that address by now. */
export interface Stub {
  readonly page: CodePage;
  run: Run;
}

const stay: Run = (pc) => pc;

/** All that a region's JavaScript is made from. */
export interface Plan {
  readonly number: number;
  readonly region: Region;
  /** The addresses outside it that it calls. For any other it returns to the dispatcher. */
  readonly stubs: Map<number, Stub>;
  /** The loads and stores that call for help when their shortcut fails, where the others leave the region. */
  readonly assisted: Set<number>;
  readonly tracking: Tracking;
}

export interface Translation extends Plan {
  run: Run;
  /** A sample of where it has gone through the dispatcher, and how often; and the sum of that. */
  readonly detours: Map<number, number>;
  detoursSeen: number;
  /** How often accesses have left it, since the count of instructions was `bailoutsSince`. */
  bailouts: number;
  bailoutsSince: number;
}

export class CodePage {
  frame = NO_FRAME;
  /** What the shortcut for fetches from this page must be, if its translations are to run. */
  shortcut = NO_SHORTCUT;
  readonly entries = new Array<Translation | undefined>(PLACES).fill(undefined);
  readonly profile = new Profile();
  private readonly stubs = new Map<number, Stub>();

  // The halfwords that translations were made from. The rest of the page may change freely.
  private readonly isUsed = new Uint8Array(PLACES);
  private readonly usedPlaces: number[] = [];
  private readonly usedValues: number[] = [];

  /** `base` is the page's first address, signed. */
  constructor(
    readonly memory: Memory,
    readonly base: number,
  ) {}

  get usedCount(): number {
    return this.usedPlaces.length;
  }

  moveTo(frame: number): void {
    this.frame = frame;
    this.shortcut = frame === NO_FRAME ? NO_SHORTCUT : this.base ^ (frame * PAGE_SIZE);
  }

  contains(address: number): boolean {
    return (address & -PAGE_SIZE) === this.base;
  }

  halfAt(address: number): number {
    return this.memory.halves[this.frame * PLACES + placeOf(address)];
  }

  stubAt(pc: number): Stub {
    let stub = this.stubs.get(pc);
    if (stub === undefined) this.stubs.set(pc, (stub = { page: this, run: this.runAt(pc) }));
    return stub;
  }

  /** Call it when an entry or its function has changed. */
  updateStubs(): void {
    this.stubs.forEach((stub, pc) => (stub.run = this.runAt(pc)));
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

  /** A translation has been made from the halfword at `address`. */
  use(address: number): void {
    if (this.isUsed[placeOf(address)] !== 0) return;
    this.isUsed[placeOf(address)] = 1;
    this.usedPlaces.push(placeOf(address));
    this.usedValues.push(this.halfAt(address));
  }

  private runAt(pc: number): Run {
    return this.entries[placeOf(pc)]?.run ?? stay;
  }
}

// Sums up the references of user mode, so that whoever needs them all does not have to hear of each.
//
// A key stands for the stores to one frame, or for its other references. An instruction takes four units of time, for
// the two parts of its fetch and the two of its data; times count from just before `origin`, so 0 means "not used".

import type { Board } from '../board.ts';
import { TIME_PER_INSTRUCTION, type Use, type UseObserver } from '../events.ts';
import type { Access, Frame } from '../hardware.ts';

export const TIME_OF_DATA = 2;
/** So that a time fits in 31 bits. */
const MOST_INSTRUCTIONS = 2 ** 27;
const FEW_KEYS = 16;

export const keyOf = (frame: number, isStore: boolean): number => 2 * frame + Number(isStore);

interface Request {
  readonly observer: UseObserver;
  readonly mostFrames: number;
}

export class ReferenceTally {
  readonly last: Int32Array;
  readonly times: Int32Array;
  private readonly first: Int32Array;
  /** The kernel's listener. It is called as a plain function, so that it never receives this object as `this`. */
  ofKernel: ((frame: Frame, times: number) => void) | undefined = undefined;
  /** The first `count` are the keys in use. */
  private readonly keys: Int32Array;
  private count = 0;
  private readonly spareKeys: Int32Array;
  private readonly starts = new Int32Array(257);
  private frames = 0;
  private origin: number;
  private latestTime = 0;
  private requests: readonly Request[] = [];
  private mostFrames = Infinity;

  constructor(
    private readonly board: Board,
    frames: number,
  ) {
    this.last = new Int32Array(2 * frames);
    this.times = new Int32Array(2 * frames);
    this.first = new Int32Array(2 * frames);
    this.keys = new Int32Array(2 * frames);
    this.spareKeys = new Int32Array(2 * frames);
    this.origin = board.instructions;
  }

  /** When the instruction that is next to be counted begins. */
  get now(): number {
    return TIME_PER_INSTRUCTION * (this.board.instructions - this.origin + 1);
  }

  /** The count of instructions by which `report` must be called. */
  get dueAt(): number {
    return this.origin + MOST_INSTRUCTIONS;
  }

  observe(observer: UseObserver, mostFrames: number): void {
    this.requests = [...this.requests, { observer, mostFrames }];
    this.mostFrames = Math.min(this.mostFrames, mostFrames);
  }

  /** One reference, by the instruction under way or by the kernel. */
  note(frame: number, access: Access, byKernel: boolean): void {
    const time = Math.max(this.now + (access === 'fetch' || byKernel ? 0 : TIME_OF_DATA), this.latestTime + 1);
    this.add(keyOf(frame, access === 'store'), time, time, 1);
    this.latestTime = time;
    if (byKernel) this.report(true);
  }

  add(key: number, firstTime: number, lastTime: number, times: number): void {
    if (this.last[key] === 0) {
      const isNewFrame = this.last[key ^ 1] === 0;
      if (isNewFrame && this.frames === this.mostFrames) this.deliver(false);
      if (isNewFrame) this.frames++;
      this.keys[this.count++] = key;
      this.first[key] = firstTime;
    }
    this.last[key] = lastTime;
    this.times[key] += times;
  }

  /** Tells the observers, and starts afresh. Not from within translated code. */
  report(byKernel: boolean = false): void {
    if (this.count > 0) this.deliver(byKernel);
    this.origin = this.board.instructions;
    this.latestTime = 0;
  }

  private deliver(byKernel: boolean): void {
    const { first, last, times, count, ofKernel } = this;
    const keys = this.sortedKeys();
    this.count = this.frames = 0;
    if (this.requests.length > 0) {
      const zero = TIME_PER_INSTRUCTION * (this.origin - 1);
      const uses = Array.from({ length: count }, (_, at): Use => {
        const key = keys[at];
        return { frame: (key >> 1) as Frame, first: zero + first[key], last: zero + last[key], times: times[key] };
      });
      for (const { observer } of this.requests) observer(uses, byKernel);
    }
    for (let at = 0; at < count; at++) {
      const [key, sum] = [keys[at], times[keys[at]]];
      last[key] = times[key] = 0;
      ofKernel?.((key >> 1) as Frame, sum);
    }
  }

  /** A radix sort by the last use. This runs at every trap, and the host's own sort would take most of that time. */
  private sortedKeys(): Int32Array {
    const { last, count, starts } = this;
    let [from, to] = [this.keys, this.spareKeys];
    if (count <= FEW_KEYS) return from.subarray(0, count).sort((a, b) => last[a] - last[b]);
    let bits = 0;
    for (let at = 0; at < count; at++) bits |= last[from[at]];
    for (let shift = 0; shift < 32 && bits >>> shift !== 0; shift += 8) {
      starts.fill(0);
      for (let at = 0; at < count; at++) starts[((last[from[at]] >> shift) & 255) + 1]++;
      for (let digit = 1; digit < 256; digit++) starts[digit] += starts[digit - 1];
      for (let at = 0; at < count; at++) to[starts[(last[from[at]] >> shift) & 255]++] = from[at];
      [from, to] = [to, from];
    }
    return from;
  }
}

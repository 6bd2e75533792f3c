// Physical memory: one array, seen in units of several sizes. The host commits its pages only when they are used.

import { PAGE_SIZE } from './hardware.ts';

const WINDOWS_KEPT = 2048;

/** Making a window on a page costs half as much as copying it. But among many that are kept, finding one costs more. */
export function keepingTheFirst(windowOn: (page: number) => Uint8Array): (page: number) => Uint8Array {
  const kept = new Array<Uint8Array | undefined>(WINDOWS_KEPT);
  return (page) => (page < WINDOWS_KEPT ? (kept[page] ??= windowOn(page)) : windowOn(page));
}

export class Memory {
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  readonly view: DataView;
  /** 1 for each frame that the translator has taken code from; it must hear of writes to those. */
  readonly holdsCode: Uint8Array;
  onCodeFrameWrite: (physical: number, length: number) => void = () => {};
  /** Hears of each frame that the disk or the kernel fills, behind the back of the CPU's caches. */
  onOverwrite: ((frame: number) => void) | undefined = undefined;
  /** A window on one frame. */
  readonly page: (frame: number) => Uint8Array;

  constructor(readonly frames: number) {
    const buffer = new ArrayBuffer(frames * PAGE_SIZE);
    this.bytes = new Uint8Array(buffer);
    this.halves = new Uint16Array(buffer);
    this.words = new Int32Array(buffer);
    this.view = new DataView(buffer);
    this.holdsCode = new Uint8Array(frames);
    this.page = keepingTheFirst((frame) => new Uint8Array(buffer, frame * PAGE_SIZE, PAGE_SIZE));
  }

  /** Whoever changes bytes of a frame says so here. */
  willWrite(physical: number, length: number): void {
    if (this.holdsCode[physical >>> 12] !== 0) this.onCodeFrameWrite(physical, length);
  }

  writeWord(physical: number, value: number): void {
    this.willWrite(physical, 4);
    this.words[physical >>> 2] = value;
  }

  /** `into` may be the kernel's, so none of its own methods gets to see our array. */
  read(physical: number, length: number, into: Uint8Array): void {
    const from = length === PAGE_SIZE ? this.page(physical >>> 12) : this.bytes.subarray(physical, physical + length);
    Uint8Array.prototype.set.call(into, from);
  }

  write(physical: number, length: number, bytes: Uint8Array): void {
    this.willWrite(physical, length);
    this.bytes.set(bytes, physical);
    if (length === PAGE_SIZE) this.onOverwrite?.(physical >>> 12);
  }

  zero(frame: number): void {
    this.willWrite(frame * PAGE_SIZE, PAGE_SIZE);
    this.page(frame).fill(0);
    this.onOverwrite?.(frame);
  }
}

// What each process's memory should hold, kept without a thought of frames or swap.

import { STACK_LIMIT, STACK_TOP } from '../../kernel/vm/layout.ts';
import { PAGE_SIZE } from '../../machine/hardware.ts';

export const ZEROS: Readonly<Uint8Array> = new Uint8Array(PAGE_SIZE);
export const Right = { READ: 1, WRITE: 2, EXECUTE: 4 } as const;

/** The contents of one page. */
export class Contents {
  /** While a process can write the page, its stores are the truth, and this is the frame's own bytes. */
  private live: Readonly<Uint8Array> | undefined;
  private writers = 0;
  /** Whether nothing else refers to `saved`, so that it can be changed in place. */
  private isSavedOurs = false;

  constructor(private saved: Readonly<Uint8Array> = ZEROS) {}

  get bytes(): Readonly<Uint8Array> {
    return this.live ?? this.saved;
  }

  copy(): Contents {
    if (this.live) return new Contents(this.live.slice());
    this.isSavedOurs = false;
    return new Contents(this.saved);
  }

  addWriter(frame: Readonly<Uint8Array>): void {
    this.writers++;
    this.live = frame;
  }

  removeWriter(isStillWanted: boolean): void {
    if (--this.writers > 0) return;
    const live = this.live!;
    this.live = undefined;
    if (isStillWanted) this.store(0, live);
  }

  store(offset: number, bytes: Readonly<Uint8Array>): void {
    if (!this.isSavedOurs) this.saved = new Uint8Array(this.saved);
    this.isSavedOurs = true;
    (this.saved as Uint8Array).set(bytes, offset);
  }
}

/** A file, or shared anonymous memory. */
export class Shared {
  private readonly pages = new Map<number, Contents>();

  constructor(
    readonly isFile: boolean,
    private initial: Uint8Array = new Uint8Array(),
  ) {}

  page(index: number): Contents {
    let page = this.pages.get(index);
    if (!page) {
      const bytes = this.initial.subarray(index * PAGE_SIZE, (index + 1) * PAGE_SIZE);
      this.pages.set(index, (page = new Contents(bytes.length === PAGE_SIZE ? bytes : ZEROS)));
      if (bytes.length % PAGE_SIZE !== 0) page.store(0, bytes);
    }
    return page;
  }

  /** Drops the whole pages beyond `size`. The kernel zeroes the rest of the last one by an ordinary write. */
  truncate(size: number): void {
    const kept = Math.ceil(size / PAGE_SIZE);
    this.initial = this.initial.subarray(0, kept * PAGE_SIZE);
    for (const index of this.pages.keys()) if (index >= kept) this.pages.delete(index);
  }
}

export interface Area {
  readonly start: number;
  readonly end: number;
  readonly rights: number;
  readonly isShared?: boolean;
  readonly object?: Shared;
  /** The page number at which the object's first page would lie. */
  readonly origin?: number;
}

export const STACK: Area = { start: STACK_LIMIT, end: STACK_TOP, rights: Right.READ | Right.WRITE };

export class SpaceModel {
  private areas: Area[] = [];
  private readonly own = new Map<number, Contents>();
  heapEnd = 0;

  areaAt(page: number): Area | undefined {
    return this.areas.findLast(({ start, end }) => page >= start && page < end);
  }

  /** For writing, a private page becomes the process's own. */
  contentsAt(area: Area, page: number, forWriting: boolean): Contents {
    const own = this.own.get(page);
    if (own) return own;
    const behind = area.object?.page(page - area.origin!);
    if (behind && (area.isShared || !forWriting)) return behind;
    const made = behind?.copy() ?? new Contents();
    this.own.set(page, made);
    return made;
  }

  add(area: Area): void {
    this.remove(area.start, area.end);
    this.areas.push(area);
  }

  remove(start: number, end: number): void {
    this.cut(start, end);
    this.discard(start, end);
  }

  protect(start: number, end: number, rights: number): void {
    const pieces = this.cut(start, end);
    for (const piece of pieces) this.areas.push({ ...piece, rights });
  }

  discard(start: number, end: number): void {
    if (end - start < this.own.size) for (let page = start; page < end; page++) this.own.delete(page);
    else for (const page of this.own.keys()) if (page >= start && page < end) this.own.delete(page);
  }

  fork(): SpaceModel {
    const child = new SpaceModel();
    child.areas = [...this.areas];
    child.heapEnd = this.heapEnd;
    for (const [page, contents] of this.own) child.own.set(page, contents.copy());
    return child;
  }

  /** Undefined if there is no such memory. It makes no page the process's own. */
  byteAt(address: number): number | undefined {
    const page = address >>> 12;
    const area = this.areaAt(page);
    return area && this.contentsAt(area, page, false).bytes[address % PAGE_SIZE];
  }

  private cut(start: number, end: number): Area[] {
    const overlaps = (area: Area): boolean => area.start < end && area.end > start;
    const hit = this.areas.filter(overlaps);
    const rest = hit
      .flatMap((area) => [
        { ...area, end: start },
        { ...area, start: end },
      ])
      .filter((area) => area.start < area.end);
    if (hit.length > 0) this.areas = [...this.areas.filter((area) => !overlaps(area)), ...rest];
    return hit.map((area) => ({ ...area, start: Math.max(start, area.start), end: Math.min(end, area.end) }));
  }
}

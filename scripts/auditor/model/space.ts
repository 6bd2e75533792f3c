// An address space as its system calls define it: the regions, and what each page should hold.

import { MMAP_TOP, STACK_LIMIT, STACK_TOP } from '../../../kernel/vm/layout.ts';
import { type Access, PAGE_SIZE } from '../../../machine/hardware.ts';
import type { Violation } from '../rules.ts';
import type { Table } from '../view/table.ts';
import { type Region, Regions, type Pages, Right } from './regions.ts';
import { Contents, type Span, WHOLE_PAGE } from './contents.ts';

/** What a right kernel does with an access. */
export type AccessOutcome = 'allowed' | 'forbidden' | 'beyond-file' | 'either';

export const NEVER_WRITTEN = new Contents();
/** As on most hardware, any right at all brings the right to read. */
const NEEDED: Record<Access, number> = { fetch: Right.EXECUTE, load: Right.ALL, store: Right.WRITE };

export class SpaceModel {
  readonly regions = new Regions();
  /** The private pages that have been written, or could have been. */
  readonly own = new Map<number, Contents>();
  table: Table | undefined = undefined;
  /** More than one only between a vfork and the child's exec. */
  users = 1;
  /** Pages, and the break in bytes once a call has told it. */
  heap: Pages & { readonly address?: number } = { start: 0, end: 0 };
  /** The lowest page of the stack that has been in use. Whether those below it are a region yet is up to the kernel. */
  stackLow: number = STACK_TOP - 1;
  /** Whether a resource limit has been set, which can explain any refusal. */
  isLimited = false;
  /** Whether pages may be locked that mlock has not named: by mlockall, or as a locked stack grows. */
  locksMore = false;
  /** The pages that the kernel has written through the MMU since the last trap. */
  readonly written = new Set<number>();
  /** The first of those writes that no call had asked for. It may be a signal's frame. */
  strayWrite: number | undefined = undefined;
  /** A rule that the kernel has broken, unless the process is dead and its page table now serves another. */
  violation: Violation | undefined = undefined;

  get pages(): number {
    return this.regions.pages + STACK_TOP - this.stackLow;
  }

  /** `since` is when the access was tried. */
  outcomeOf(page: number, access: Access, since: number): AccessOutcome {
    const region = this.regions.at(page);
    if (!region || !(region.rights & NEEDED[access])) return 'forbidden';
    const { object, isUnsure, kind } = region;
    if (isUnsure || (object && !object.hasKeptSize(since))) return 'either';
    if (kind === 'stack' && page < this.stackLow && this.isLimited) return 'either';
    if (!object?.endsBefore(page - region.origin!)) return 'allowed';
    // A private mapping may have been given its pages before the file shrank.
    return region.isShared || object.hasKeptSize(region.madeAt!) ? 'beyond-file' : 'either';
  }

  isCertain({ isUnsure, kind, start }: Region): boolean {
    return !isUnsure && !(kind === 'stack' && start < this.stackLow);
  }

  contentsAt(region: Region, page: number): Contents {
    return this.own.get(page) ?? region.object?.page(page - region.origin!) ?? NEVER_WRITTEN;
  }

  /** Whether the page is in a private mapping of a file, and has not been copied yet. */
  followsFile({ object, isShared }: Region, page: number): boolean {
    return object !== undefined && !isShared && !this.own.has(page);
  }

  /** What the page would hold if it were copied now, with unknown bytes wherever right kernels differ. */
  copyOf(region: Region, page: number): Contents {
    const source = this.contentsAt(region, page);
    const copy = source.copy();
    if (!this.followsFile(region, page)) return copy;
    const { object, madeAt = 0, segment } = region;
    if (source.mayHaveChangedSince(madeAt) || !object!.hasKeptSize(madeAt)) copy.change(WHOLE_PAGE, undefined);
    if (!segment) return copy;
    const [from, to] = [segment.from - page * PAGE_SIZE, segment.to - page * PAGE_SIZE];
    if (from > 0) copy.change({ from: 0, to: from }, undefined);
    if (to < PAGE_SIZE) copy.change({ from: Math.max(0, to), to: PAGE_SIZE }, undefined);
    return copy;
  }

  /** A change that the kernel must make to one page. Without `bytes`, the span may come to hold anything. */
  change(page: number, span: Span, bytes: Readonly<Uint8Array> | undefined): void {
    const region = this.regions.at(page);
    if (!region) return;
    const range = { start: page, end: page + 1 };
    if (!bytes && this.followsFile(region, page)) return this.markUnknown(range);
    this.table?.invalidate(range);
    if (!region.isShared && !this.own.has(page)) this.own.set(page, this.copyOf(region, page));
    this.contentsAt(region, page).change(span, bytes);
  }

  /** The private pages of the range may hold anything: each may be a copy, or may follow its file. */
  markUnknown(range: Pages): void {
    for (const region of this.regions.within(range)) {
      if (region.isShared) continue;
      if (region.object) this.discard(region);
      if (region.object) this.regions.put({ ...region, madeAt: -1 });
      for (const page of this.ownPagesIn(region)) this.change(page, WHOLE_PAGE, undefined);
    }
  }

  map(region: Region): void {
    this.unmap(region);
    this.regions.put(region);
  }

  unmap(range: Pages): void {
    this.discard(range);
    this.regions.cut(range);
    if (!this.disturbStack(range)) return;
    const hole = { start: Math.max(range.start, STACK_LIMIT), end: Math.min(range.end, STACK_TOP) };
    this.regions.put({ ...hole, kind: 'stack', rights: Right.ALL, isUnsure: true });
  }

  alter(range: Pages, traits: (region: Region) => Partial<Region>): void {
    this.table?.invalidate(range);
    this.regions.change(range, traits);
    this.disturbStack(range);
  }

  discard(range: Pages): void {
    this.table?.invalidate(range);
    for (const page of this.ownPagesIn(range)) this.own.delete(page);
  }

  ownPagesIn({ start, end }: Pages): number[] {
    const pages =
      end - start < this.own.size ? Array.from({ length: end - start }, (_, i) => start + i) : this.own.keys();
    return [...pages].filter((page) => page >= start && page < end && this.own.has(page));
  }

  fork(): SpaceModel {
    this.table?.invalidateWriters();
    const child = new SpaceModel();
    Object.assign(child, { heap: this.heap, stackLow: this.stackLow, isLimited: this.isLimited });
    for (const region of this.regions.all) child.regions.put({ ...region, isLocked: false });
    for (const [page, contents] of this.own) child.own.set(page, contents.copy());
    for (const region of this.regions.all) {
      if (region.isLeftOutOfFork) child.unmap(region);
      else if (region.isWipedOnFork) child.discard(region);
    }
    return child;
  }

  /** Once a call has changed something in or just below the stack's room, kernels differ in how the stack grows. */
  private disturbStack({ start, end }: Pages): boolean {
    if (start >= end || start >= STACK_TOP || end <= MMAP_TOP) return false;
    this.regions.change({ start: STACK_LIMIT, end: this.stackLow }, ({ kind }) =>
      kind === 'stack' ? { rights: Right.ALL, isUnsure: true } : {},
    );
    return true;
  }
}

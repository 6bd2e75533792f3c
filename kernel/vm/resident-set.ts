// The pages that compete with each other for frames, under one replacement policy.
// Global replacement has a single set; local replacement has one for each process.

import type { Frame } from '../../machine/hardware.ts';
import { KernelPanic, panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';
import type { PageId, PolicyContext, PolicyFactory, ReplacementPolicy } from '../replacement/policy.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';

export class ResidentSet {
  /** In no order. */
  readonly pages: Page[] = [];
  readonly policy: ReplacementPolicy;
  /** The policy's reason for its latest victim, if reasons were asked for. */
  latestReason: string | undefined;
  /** Those whose mappings the policy has marked invalid. */
  readonly invalidated = new Set<Page>();
  /** By frame: the page's place in `pages`, so that it can be removed in constant time. */
  private readonly places: number[] = [];
  private readonly context: PolicyContext;

  constructor(
    readonly owner: Pid,
    public quota: number,
    private readonly factory: PolicyFactory,
    private readonly coreMap: CoreMap,
    contextFor: (set: ResidentSet) => PolicyContext,
  ) {
    this.context = contextFor(this);
    this.policy = this.blamingPolicy(() => factory.create(this.context));
  }

  get size(): number {
    return this.pages.length;
  }

  add(page: Page): void {
    if (page.residentSet) panic(`page ${page.id} in frame ${page.frame} joins a second resident set`, page.frame);
    page.residentSet = this;
    page.used = false;
    this.places[page.heldFrame] = this.pages.push(page) - 1;
    this.blamingPolicy(() => this.policy.admit(page.heldFrame, page.id));
  }

  remove(page: Page): void {
    this.blamingPolicy(() => this.policy.remove(page.heldFrame));
    this.forget(page);
  }

  /** Asks the policy for a victim, which leaves the set. Undefined if no page can go. */
  takeVictim(incoming: PageId | undefined): Page | undefined {
    this.latestReason = undefined;
    const frame = this.blamingPolicy(() => this.policy.evict(incoming));
    if (frame === undefined) {
      const missed = this.pages.find((page) => this.context.isEvictable(page.heldFrame));
      return missed && this.reject(`chose no victim, although frame ${missed.frame} could go`);
    }
    const page = this.coreMap.occupant(frame);
    if (page?.residentSet !== this) return this.reject(`chose frame ${frame}, which is not one of its frames`);
    if (!this.context.isEvictable(frame)) return this.reject(`chose frame ${frame}, which cannot be evicted just now`);
    this.forget(page);
    return page;
  }

  noteReference(frame: Frame, times: number = 1): void {
    this.blamingPolicy(() => this.policy.reference?.(frame, times));
  }

  /** Tells the policy if a page that it had marked invalid is wanted again, and returns whether it was one. */
  revalidate(page: Page): boolean {
    if (!this.invalidated.delete(page)) return false;
    this.blamingPolicy(() => this.policy.softFault?.(page.heldFrame));
    return true;
  }

  tick(): void {
    this.blamingPolicy(() => this.policy.tick?.());
  }

  private forget(page: Page): void {
    page.residentSet = undefined;
    if (this.invalidated.size > 0) this.invalidated.delete(page);
    const last = this.pages.pop()!;
    if (last !== page) this.pages[(this.places[last.heldFrame] = this.places[page.heldFrame])] = last;
  }

  private reject(mistake: string): never {
    return panic(`the replacement policy ${this.factory.name} ${mistake}`);
  }

  /** A policy may be a user's own, so what it throws is put down to it by name. */
  private blamingPolicy<T>(call: () => T): T {
    try {
      return call();
    } catch (cause) {
      if (cause instanceof KernelPanic) throw cause;
      const message = cause instanceof Error ? cause.message : String(cause);
      throw new KernelPanic(`the replacement policy ${this.factory.name} failed: ${message}`, { cause });
    }
  }
}

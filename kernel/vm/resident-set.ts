// A resident set holds the pages that compete with each other for frames, under one replacement policy. Global
// replacement has a single set. Local replacement also has a set for each process. Nothing here sleeps.

import type { Frame } from '../../machine/hardware.ts';
import { KernelPanic, panic } from '../panic.ts';
import type { Pid } from '../process/process.ts';
import type { PageId, PolicyContext, PolicyFactory, ReplacementPolicy } from '../replacement/policy.ts';
import type { CoreMap } from './core-map.ts';
import type { Page } from './page.ts';

export class ResidentSet {
  /** The pages are in no particular order. */
  readonly pages: Page[] = [];
  readonly policy: ReplacementPolicy;
  /** The reason that the policy gave for its latest victim, if reasons were asked for. */
  latestReason: string | undefined;
  /** False while the policy chooses a page that will stay in memory. No page needs to be written for that. */
  policyMayWrite = true;
  /** The pages that the policy has marked invalid. */
  readonly invalidated = new Set<Page>();
  /** For each frame, the index of its page in `pages`. A page can then be removed in constant time. */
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

  /** Adds a page, and tells the policy. The page must have a frame, and must be in no other set. */
  add(page: Page): void {
    if (page.residentSet) panic(`page ${page.id} in frame ${page.frame} joins a second resident set`, page.frame);
    page.residentSet = this;
    page.used = false;
    this.places[page.heldFrame] = this.pages.push(page) - 1;
    this.blamingPolicy(() => this.policy.admit(page.heldFrame, page.id));
  }

  /** Removes a page that the policy has not chosen as a victim, and tells the policy. */
  remove(page: Page): void {
    this.blamingPolicy(() => this.policy.remove(page.heldFrame));
    this.forget(page);
  }

  /** Asks the policy for a victim, removes it from the set and returns it. Returns undefined if there is none. */
  takeVictim(incoming: PageId | undefined, { mayWrite }: { mayWrite: boolean } = { mayWrite: true }): Page | undefined {
    this.latestReason = undefined;
    this.policyMayWrite = mayWrite;
    const frame = this.blamingPolicy(() => this.policy.evict(incoming));
    this.policyMayWrite = true;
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

  /** Reports uses of the frame to a policy that wants to hear of every reference. */
  noteReference(frame: Frame, times: number = 1): void {
    this.blamingPolicy(() => this.policy.reference?.(frame, times));
  }

  /** Tells the policy that a page which it had marked invalid is wanted again. Returns false for any other page. */
  revalidate(page: Page): boolean {
    if (!this.invalidated.delete(page)) return false;
    this.blamingPolicy(() => this.policy.softFault?.(page.heldFrame));
    return true;
  }

  /**
   * Call this after a pin is dropped. A page that the policy marked invalid while it was pinned becomes invalid now.
   */
  noteUnpinned(page: Page): void {
    if (this.invalidated.has(page)) this.context.invalidate(page.heldFrame);
  }

  /** Passes the timer's tick on to the policy. */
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

  /** A policy may be a user's own code, so an error that it throws is reported with the policy's name. */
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

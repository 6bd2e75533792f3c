// The cure for thrashing: when the processes together demand more frames than there are, some are swapped out whole,
// so that the rest can run at full speed. They take turns, and so nobody starves.

import type { Timer } from '../../machine/hardware.ts';
import type { Announce } from '../events.ts';
import type { Process } from '../process/process.ts';
import { type Sleeps, WaitQueue } from '../process/wait-queue.ts';
import type { CoreMap } from '../vm/core-map.ts';
import type { Eviction } from '../vm/eviction.ts';
import type { Page } from '../vm/page.ts';
import type { PageIn } from '../vm/page-in.ts';
import type { ReverseMap } from '../vm/reverse-map.ts';
import type { Account } from './account.ts';
import type { FrameAllocator } from './frame-allocator.ts';

// A turn must be long beside the time that it takes to swap the process out and in, which grows with its size.
const SHORTEST_TURN_SECONDS = 1;
const TURN_SECONDS_PER_FRAME = 0.05;

interface Standing {
  turnBegan: number;
  /** Whoever has waited longest since a full turn comes in first. */
  lastFullTurnEnded: number;
  /** The pages that it had when it was swapped out. */
  pages: Page[];
  readonly swappedIn: WaitQueue;
}

export class LoadControl {
  private readonly standings = new WeakMap<Account, Standing>();

  constructor(
    private readonly allocator: FrameAllocator,
    private readonly coreMap: CoreMap,
    private readonly reverseMap: ReverseMap,
    private readonly eviction: Eviction,
    private readonly pageIn: PageIn,
    private readonly timer: Timer,
    private readonly announce: Announce,
  ) {}

  isSwappedOut(process: Process): boolean {
    return this.allocator.accountOf(process.pid)!.swappedOut;
  }

  /** Where a process that is swapped out waits, instead of returning to user mode. */
  *waitForTurn(process: Process): Sleeps {
    const account = this.allocator.accountOf(process.pid)!;
    const standing = this.standingOf(account);
    while (account.swappedOut) yield standing.swappedIn.sleep();

    // The frames that it is to have may still be on their way out.
    while (this.coreMap.free < standing.pages.length && this.coreMap.leaving > 0) yield this.coreMap.changed.sleep();
    if (account.swappedOut) return;
    const inDiskOrder = standing.pages.splice(0).sort((a, b) => (a.block ?? 0) - (b.block ?? 0));
    this.pageIn.prefetch(process, inDiskOrder.slice(0, account.quota), { guessing: false });
  }

  /** Swaps processes out until the demand of the rest fits in memory. A fault may have raised it. */
  shedOverload(): void {
    while (this.spare < 0) this.swapOut(this.replaceable()[0] ?? this.newest());
  }

  /** Also swaps in those that are waiting, if they fit or somebody's turn is over. */
  balance(): void {
    this.shedOverload();
    for (let next = this.nextInLine(); next; next = this.nextInLine()) {
      const replaceable = this.replaceable();
      if (next.quota > this.spare + replaceable.reduce((sum, account) => sum + account.quota, 0)) return;
      while (next.quota > this.spare) this.swapOut(replaceable.shift()!);
      this.swapIn(next);
    }
  }

  private get active(): Account[] {
    return this.allocator.accounts.filter((account) => !account.swappedOut);
  }

  private get spare(): number {
    return this.active.reduce((frames, account) => frames - account.quota, this.coreMap.frames);
  }

  /** Those that lose least by going: first the idle, then those whose turn is over. */
  private replaceable(): Account[] {
    const isIdle = (account: Account): boolean => account.process.task.sleepsOn?.kind === 'idle';
    const { active } = this;
    return [...active.filter(isIdle), ...active.filter((account) => !isIdle(account) && this.isTurnOver(account))];
  }

  private newest(): Account {
    return this.active.reduce((a, b) => (this.standingOf(b).turnBegan >= this.standingOf(a).turnBegan ? b : a));
  }

  private nextInLine(): Account | undefined {
    const waitedSince = (account: Account): number => this.standingOf(account).lastFullTurnEnded;
    return this.allocator.accounts
      .filter((account) => account.swappedOut && account.process.task.sleepsOn === this.standingOf(account).swappedIn)
      .reduce<Account | undefined>((a, b) => (a && waitedSince(a) <= waitedSince(b) ? a : b), undefined);
  }

  private isTurnOver(account: Account): boolean {
    const seconds = Math.max(SHORTEST_TURN_SECONDS, account.quota * TURN_SECONDS_PER_FRAME);
    return this.timer.now - this.standingOf(account).turnBegan >= seconds * this.timer.cyclesPerSecond;
  }

  private swapOut(account: Account): void {
    const { pid, task } = account.process;
    const standing = this.standingOf(account);
    if (this.isTurnOver(account) || task.sleepsOn?.kind === 'idle') standing.lastFullTurnEnded = this.timer.now;
    account.swappedOut = true;

    const isOwn = (page: Page): boolean =>
      this.reverseMap.mappingsOf(page.heldFrame).every(({ mapper }) => mapper.pid === pid);
    const own = account.set.pages.filter(isOwn).sort((a, b) => a.index - b.index);
    this.announce({ type: 'process-swap-out', pid, pages: own.length });
    standing.pages = own.filter((page) => this.eviction.evictPage(page, 'swap-out'));
  }

  private swapIn(account: Account): void {
    const standing = this.standingOf(account);
    account.swappedOut = false;
    standing.turnBegan = this.timer.now;
    this.announce({ type: 'process-swap-in', pid: account.process.pid, pages: standing.pages.length });
    standing.swappedIn.wakeAll();
  }

  private standingOf(account: Account): Standing {
    let standing = this.standings.get(account);
    if (!standing) {
      const { now } = this.timer;
      const swappedIn = new WaitQueue('its turn in memory');
      standing = { turnBegan: now, lastFullTurnEnded: now, pages: [], swappedIn };
      this.standings.set(account, standing);
    }
    return standing;
  }
}

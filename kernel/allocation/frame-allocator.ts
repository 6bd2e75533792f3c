// Carries out the allocation policy. It decides which resident set a page joins, and which set gives up a frame.
// Nothing here sleeps.

import type { Announce } from '../events.ts';
import { KERNEL_PID, type Pid, type Process } from '../process/process.ts';
import type { PageId } from '../replacement/policy.ts';
import type { AddressSpace } from '../vm/address-space.ts';
import type { Page } from '../vm/page.ts';
import type { ResidentSet } from '../vm/resident-set.ts';
import type { ReverseMap } from '../vm/reverse-map.ts';
import { Account } from './account.ts';
import { type AllocationPolicy, MINIMUM_QUOTA } from './policy.ts';

export class FrameAllocator {
  /** Under global replacement, this set has every page. Otherwise it has the pages that count against no process. */
  readonly common: ResidentSet;
  /** There is an account for each process under local replacement, and none under global replacement. */
  accounts: readonly Account[] = [];
  private readonly byPid = new Map<Pid, Account>();
  /** The sizes and priorities from which the shares were last worked out. Emptying it forces a new division. */
  private readonly divided = new Map<Account, { size: number; nice: number }>();

  constructor(
    private readonly policy: AllocationPolicy,
    private readonly frames: number,
    private readonly newSet: (owner: Pid, quota: number) => ResidentSet,
    private readonly reverseMap: ReverseMap,
    private readonly announce: Announce,
  ) {
    this.common = newSet(KERNEL_PID, Infinity);
  }

  get sets(): ResidentSet[] {
    return [this.common, ...this.accounts.map((account) => account.set)];
  }

  /** Whether a quota says how many frames a process needs, and is not a fixed share of memory. */
  get quotasStateDemand(): boolean {
    return this.policy.controlsLoad === true;
  }

  accountOf(pid: Pid): Account | undefined {
    return this.byPid.get(pid);
  }

  /** Returns the set that the process's new pages join. */
  setOf(pid: Pid): ResidentSet {
    return this.byPid.get(pid)?.set ?? this.common;
  }

  /** Opens an account with the minimum quota for a new process, unless replacement is global. */
  join(process: Process<AddressSpace>): void {
    if (this.policy.replacement === 'global') return;
    const set = this.newSet(process.pid, MINIMUM_QUOTA);
    // A working set also counts pages that have been freed since. But no process needs more frames than it has pages.
    const largestQuota = (): number => Math.min(this.frames, this.quotasStateDemand ? process.space.size : Infinity);
    this.byPid.set(process.pid, new Account(process, set, largestQuota, this.reverseMap, this.announce));
    this.membersChanged();
  }

  /** Closes a process's account. Pages that outlive it pass to a process that maps them, or else to the common set. */
  leave(pid: Pid): void {
    const account = this.byPid.get(pid);
    if (!account) return;
    this.byPid.delete(pid);
    this.membersChanged();
    for (const page of [...account.set.pages]) {
      account.set.remove(page);
      this.setOf(this.reverseMap.mappingsOf(page.heldFrame)[0]?.mapper.pid ?? KERNEL_PID).add(page);
    }
  }

  /** Lets the policy change the quotas, just before `page` joins the set of the process. */
  notePageIn(pid: Pid, page: PageId): void {
    const account = this.byPid.get(pid);
    if (!account) return;
    const then = this.divided.get(account);
    if (this.policy.divide && (then?.size !== account.size || then.nice !== account.nice)) {
      this.policy.divide(this.accounts, this.frames);
      for (const each of this.accounts) this.divided.set(each, { size: each.size, nice: each.nice });
    }
    this.policy.onPageIn?.(account, page, this.accounts);
  }

  /** Lets the policy change the quota of a process that has just run. */
  noteRun(pid: Pid): void {
    const account = this.byPid.get(pid);
    if (account) this.policy.onRun?.(account);
  }

  /**
   * Moves the page that the replacement policy chooses from a process's set to the common set. The page keeps its
   * frame, and is written back only when that frame is needed. The page is unmapped, so its next use is a minor fault.
   */
  trim(set: ResidentSet, incoming: Page): void {
    const page = set.takeVictim(incoming.id, { mayWrite: false });
    if (!page) return;
    this.announce({ type: 'trim', pid: set.owner, page: page.id, frame: page.heldFrame, reason: set.latestReason });
    this.reverseMap.unmapAll(page);
    this.common.add(page);
  }

  /** Whether a resident page that `pid` wants is in another set, whose owner does not map the page. */
  isAbandoned(page: Page, pid: Pid): boolean {
    const set = page.residentSet!;
    if (set === this.setOf(pid)) return false;
    return !this.reverseMap.mappingsOf(page.heldFrame).some(({ mapper }) => mapper.pid === set.owner);
  }

  /** Returns the sets to evict from, best first: the common set, and then the processes furthest over their quotas. */
  donors(): ResidentSet[] {
    if (this.accounts.length === 0) return [this.common];
    const holders = this.accounts.filter((account) => account.resident > 0).sort((a, b) => b.excess - a.excess);
    return [this.common, ...holders.map((account) => account.set)];
  }

  /** Returns the donors that hold more frames than their quotas. The common set is one unless it is empty. */
  surplusHolders(): ResidentSet[] {
    if (this.accounts.length === 0) return this.common.size > 0 ? [this.common] : [];
    return this.donors().filter((set) => (this.byPid.get(set.owner)?.excess ?? set.size) > 0);
  }

  private membersChanged(): void {
    this.accounts = [...this.byPid.values()];
    this.divided.clear();
  }
}

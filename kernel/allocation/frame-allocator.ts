// Carries out the allocation policy: which resident set a page joins, and which set gives up a frame.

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
  /** Under global replacement, every page. Under local replacement, those that count against no process. */
  readonly common: ResidentSet;
  /** Empty under global replacement. */
  accounts: readonly Account[] = [];
  private readonly byPid = new Map<Pid, Account>();
  /** What the shares were last worked out from; empty if they must be worked out again. */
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

  accountOf(pid: Pid): Account | undefined {
    return this.byPid.get(pid);
  }

  setOf(pid: Pid): ResidentSet {
    return this.byPid.get(pid)?.set ?? this.common;
  }

  join(process: Process<AddressSpace>): void {
    if (this.policy.replacement === 'global') return;
    const set = this.newSet(process.pid, MINIMUM_QUOTA);
    this.byPid.set(process.pid, new Account(process, set, this.frames, this.reverseMap, this.announce));
    this.membersChanged();
  }

  /** Pages that outlive the process pass to another that maps them, or else to the common set. */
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

  noteRun(pid: Pid): void {
    const account = this.byPid.get(pid);
    if (account) this.policy.onRun?.(account);
  }

  /** Whether a resident page that `pid` wants counts against somebody else who does not map it. */
  isAbandoned(page: Page, pid: Pid): boolean {
    const set = page.residentSet!;
    if (set === this.setOf(pid)) return false;
    return !this.reverseMap.mappingsOf(page.heldFrame).some(({ mapper }) => mapper.pid === set.owner);
  }

  /** Where to look for a frame that must be found: first the common set, then whoever is furthest over quota. */
  donors(): ResidentSet[] {
    if (this.accounts.length === 0) return [this.common];
    const holders = this.accounts.filter((account) => account.resident > 0).sort((a, b) => b.excess - a.excess);
    return [this.common, ...holders.map((account) => account.set)];
  }

  /** Those of them that hold more than they have a right to. Under global replacement that is the one set. */
  surplusHolders(): ResidentSet[] {
    if (this.accounts.length === 0) return this.common.size > 0 ? [this.common] : [];
    return this.donors().filter((set) => (this.byPid.get(set.owner)?.excess ?? set.size) > 0);
  }

  private membersChanged(): void {
    this.accounts = [...this.byPid.values()];
    this.divided.clear();
  }
}

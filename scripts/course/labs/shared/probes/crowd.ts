// Processes with quotas but no pages, under a real FrameAllocator and LoadControl.

import type { Timer } from '../machine/hardware.ts';
import type { Account } from '../kernel/allocation/account.ts';
import { FrameAllocator } from '../kernel/allocation/frame-allocator.ts';
import { LoadControl } from '../kernel/allocation/load-control.ts';
import type { Pid } from '../kernel/process/process.ts';
import { WaitQueue } from '../kernel/process/wait-queue.ts';
import type { ResidentSet } from '../kernel/vm/resident-set.ts';
import { Rig, silence } from './rig.ts';

export const FRAMES = 64;

export interface Member {
  readonly pid: Pid;
  readonly account: Account;
  isIdle: boolean;
  /** Swapped out, and ready to run. */
  isInLine: boolean;
  turnBegan: number;
  waitingSince: number;
}

export interface Crowd {
  readonly members: Member[];
  readonly control: LoadControl;
  join(quota: number): void;
  leave(member: Member): void;
  setIdle(member: Member, isIdle: boolean): void;
  /** Lets each process run as far as its next sleep. */
  settle(): void;
}

export function crowdOf(timer: Timer): Crowd {
  const { coreMap, reverseMap } = new Rig(FRAMES, 'hardware');
  const newSet = (owner: Pid, quota: number): ResidentSet => ({ owner, quota, size: 0, pages: [] }) as never;
  const allocator = new FrameAllocator({ replacement: 'local' }, FRAMES, newSet, reverseMap, silence);
  const [eviction, pageIn] = [{}, { prefetch: silence }] as never[];
  const control = new LoadControl(allocator, coreMap, reverseMap, eviction, pageIn, timer, silence);
  const members: Member[] = [];
  const input = new WaitQueue('input');
  let pids = 2;

  function run(member: Member): void {
    const { process, swappedOut } = member.account;
    if (!swappedOut) process.usage.instructions++;
    const queue = member.isIdle ? input : (control.waitForTurn(process).next().value ?? undefined);
    if (queue !== process.task.sleepsOn) queue?.add({ wake: () => (process.task.sleepsOn = undefined) });
    process.task.sleepsOn = queue;
    member.isInLine = swappedOut && !member.isIdle;
  }

  return {
    members,
    control,
    join(quota) {
      const pid = pids++ as Pid;
      allocator.join({ pid, nice: 0, task: {}, usage: { instructions: 0 }, space: { size: FRAMES } } as never);
      const account = allocator.accountOf(pid)!;
      account.quota = quota;
      members.push({ pid, account, isIdle: false, isInLine: false, turnBegan: timer.now(), waitingSince: timer.now() });
      run(members.at(-1)!);
    },
    leave(member) {
      allocator.leave(member.pid);
      members.splice(members.indexOf(member), 1);
    },
    setIdle(member, isIdle) {
      member.isIdle = isIdle;
      run(member);
    },
    settle: () => members.forEach(run),
  };
}

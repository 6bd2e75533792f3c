// load-control CALL: processes with no pages come, go, fall idle and change their quotas, and after each change
// `shedOverload` or `balance` is judged by whom it has swapped out and in.

import type { Timer } from '../machine/hardware.ts';
import { type Crowd, crowdOf, FRAMES, type Member } from './crowd.ts';
import { type Bench, pickFrom, Story } from './bench.ts';

const SECOND = 1e6;
/** Time passes in instants or in ages, so that no reasonable length of a turn makes a difference. */
const AGE = 100 * SECOND;

const demandOf = (members: readonly Member[]): number => members.reduce((sum, { account }) => sum + account.quota, 0);
const names = (members: readonly Member[]): string => members.map(({ pid }) => pid).join(', ') || 'none';

function judge(story: Story, { members, control }: Crowd, call: 'shedOverload' | 'balance', now: number): void {
  const active = (): Member[] => members.filter(({ account }) => !account.swappedOut);
  const isReplaceable = (member: Member): boolean => member.isIdle || now - member.turnBegan >= AGE;
  const describe = (member: Member): string => {
    const state = member.account.swappedOut
      ? 'swapped out'
      : member.isIdle
        ? 'idle'
        : isReplaceable(member)
          ? 'turn over'
          : 'in its turn';
    return `${member.pid} (quota ${member.account.quota}, ${state})`;
  };
  const [before, picture] = [active(), members.map(describe).join(', ')];
  control[call]();
  const [gone, stayed] = [
    before.filter((each) => !active().includes(each)),
    before.filter((each) => active().includes(each)),
  ];
  const come = active().filter((each) => !before.includes(each));
  story.note(
    `${call}() with ${FRAMES} frames for processes ${picture}. Swapped out: ${names(gone)}. Swapped in: ${names(come)}`,
  );

  const spare = FRAMES - demandOf(active());
  story.require(spare >= 0, () => `the quotas of the processes in memory still add up to ${-spare} frames too many`);
  story.require(
    gone.length === 0 || gone.some(({ account }) => account.quota > spare),
    () => `${call} swaps out more processes than it needs to`,
  );
  const busy = gone.filter((each) => !isReplaceable(each));
  if (busy.length > 0) {
    story.require(
      demandOf(before.filter((each) => !isReplaceable(each))) > FRAMES,
      () =>
        `process ${names(busy)} is swapped out during its turn, but only replaceable processes had to be swapped out`,
    );
    const newer = stayed.find(
      (each) => !isReplaceable(each) && busy.some(({ turnBegan }) => turnBegan < each.turnBegan),
    );
    story.require(
      !newer,
      () => `process ${names(busy)} is swapped out, but the turn of process ${newer!.pid} began later`,
    );
  }
  for (const member of gone) if (isReplaceable(member)) member.waitingSince = now;
  for (const member of come) Object.assign(member, { turnBegan: now, isInLine: false, isIdle: false });
  if (call === 'shedOverload') return;

  const line = members.filter(({ isInLine }) => isInLine);
  const heads = line.filter((each) => line.every(({ waitingSince }) => waitingSince >= each.waitingSince));
  const jumper = come.find(({ waitingSince }) => heads.some((head) => head.waitingSince < waitingSince));
  story.require(
    !jumper,
    () => `process ${jumper!.pid} comes in before process ${names(heads)}, which has waited longer`,
  );
  const room = spare + demandOf(stayed.filter(isReplaceable));
  const isBlocked = heads.length === 0 || heads.some(({ account }) => account.quota > room);
  story.require(
    isBlocked,
    () =>
      `process ${names(heads)} has waited longest and is still swapped out, but ${room} frames could be found for it`,
  );
}

export default function (bench: Bench): void {
  const story = new Story(bench);
  let now = 0;
  const crowd = crowdOf({ cyclesPerSecond: SECOND, now: () => now } as Timer);
  for (let step = 0; step < 300; step++) {
    now += bench.random(12) === 0 ? AGE : 1;
    const member = pickFrom(bench, crowd.members);
    if (crowd.members.length < 3 + bench.random(4)) crowd.join(4 + bench.random(30));
    else if (bench.random(6) === 0) crowd.leave(member);
    else if (bench.random(3) === 0 && !member.isInLine) crowd.setIdle(member, !member.isIdle);
    else if (!member.account.swappedOut) member.account.quota = 4 * (1 + bench.random(12));
    judge(story, crowd, bench.args[0] === 'balance' ? 'balance' : 'shedOverload', now);
    crowd.settle();
  }
}

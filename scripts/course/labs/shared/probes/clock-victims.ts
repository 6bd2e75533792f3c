// clock-victims LOAD: the victims of `clock:load=LOAD`, beside those of every clock that the handout allows.

import type { Frame } from '../machine/hardware.ts';
import { type Bench, pickFrom, upTo } from './bench.ts';
import { PolicyRig } from './policy-rig.ts';

const FRAMES = upTo(6) as Frame[];

/** One way to read the handout, and where its hand would be by now. */
interface Reading {
  /** Or else a new page takes the place of the one that left. */
  readonly admitsBehindHand: boolean;
  readonly clearsPinned: boolean;
  /** From the hand on. */
  circle: Frame[];
  readonly used: Set<Frame>;
}

function allReadings(): Reading[] {
  const circles = FRAMES.map((hand) => [...FRAMES.slice(hand), ...FRAMES.slice(0, hand)]);
  return [true, false].flatMap((clearsPinned) => [
    { admitsBehindHand: true, clearsPinned, circle: FRAMES, used: new Set<Frame>() },
    ...circles.map((circle) => ({ admitsBehindHand: false, clearsPinned, circle, used: new Set<Frame>() })),
  ]);
}

function nextVictim(reading: Reading, pinned: Frame | undefined): Frame {
  for (;;) {
    const [frame, ...rest] = reading.circle;
    reading.circle = [...rest, frame];
    if (frame === pinned && !reading.clearsPinned) continue;
    if (!reading.used.delete(frame) && frame !== pinned) return frame;
  }
}

export default function (bench: Bench): void {
  const [load] = bench.args;
  const rig = new PolicyRig(bench, `clock:load=${load}`, FRAMES.length);
  let readings = allReadings();

  function admit(frame: Frame): void {
    rig.admit(frame);
    for (const reading of readings) {
      if (reading.admitsBehindHand) reading.circle = [...reading.circle.filter((other) => other !== frame), frame];
      if (load === 'set') reading.used.add(frame);
      else reading.used.delete(frame);
    }
  }

  function evict(pinned: Frame | undefined): Frame {
    const [{ circle, used }] = readings;
    const picture = circle.map(
      (frame) => `${frame}${used.has(frame) ? '*' : ''}${frame === pinned ? ' (pinned)' : ''}`,
    );
    for (const [frame, resident] of rig.residents) resident.pinned = frame === pinned;
    const [victim, wanted] = [rig.evict(), readings.map((reading) => nextVictim(reading, pinned))];
    readings = readings.filter((_, index) => wanted[index] === victim);
    const state = `Starting at the hand, the frames are ${picture.join(', ')}. A * marks a use bit that should be set`;
    rig.story.require(
      readings.length > 0,
      () => `evict chose frame ${victim}, but a clock would choose frame ${wanted[0]}. ${state}`,
    );
    return victim!;
  }

  FRAMES.forEach(admit);
  for (let step = 0; step < 150; step++) {
    const touched = FRAMES.filter(() => bench.random(3) === 0);
    if (touched.length > 0) rig.story.note(`the program uses ${touched.join(', ')}`);
    for (const frame of touched) {
      rig.touch(frame, false);
      for (const { used } of readings) used.add(frame);
    }
    const other = pickFrom(bench, FRAMES);
    const isRemoval = step > 50 && bench.random(5) === 0;
    if (isRemoval) rig.remove(other);
    admit(isRemoval ? other : evict(step > 100 ? other : undefined));
  }
}

// policy-contract POLICY RULE: frames come and go at random. With `removals` some are removed, and with `pins` some
// or all are pinned. Any victim will do that the interface allows.

import type { Frame } from '../machine/hardware.ts';
import { type Bench, pickFrom, upTo } from './bench.ts';
import { PolicyRig } from './policy-rig.ts';

const FRAMES = upTo(7) as Frame[];

export default function (bench: Bench): void {
  const [name, rule] = bench.args;
  const rig = new PolicyRig(bench, name, FRAMES.length);
  rig.evict();
  for (let step = 0; step < 400; step++) {
    const frame = pickFrom(bench, FRAMES);
    if (!rig.residents.has(frame)) {
      rig.admit(frame);
    } else if (rule === 'removals' && bench.random(2) === 0) {
      rig.remove(frame);
    } else {
      const [usedInFour, pinnedInFour] = [bench.random(5), rule === 'pins' ? bench.random(5) : 0];
      for (const [each, resident] of rig.residents) {
        if (bench.random(4) < usedInFour) rig.touch(each, bench.random(2) === 0);
        resident.pinned = bench.random(4) < pinnedInFour;
      }
      rig.evict();
    }
  }
}

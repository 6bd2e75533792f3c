// What `--audit` costs: each bundled program with it, beside the same run without.

import { pagelab, sideBySide, type Figure } from './measure.ts';

const PROGRAMS = ['cow', 'demo', 'list', 'loop', 'mapfile', 'matrix', 'mergesort', 'phases', 'shared', 'stack', 'zipf'];

export default function* audit(): Iterable<Figure> {
  for (const program of PROGRAMS) {
    const run = ['--frames', 32, program];
    const times = sideBySide(
      () => pagelab(['run', '--audit', ...run]),
      () => pagelab(['run', ...run]),
    );
    yield { name: `${program} in 32 frames with --audit`, peer: 'without', ...times, target: 3 };
  }
}

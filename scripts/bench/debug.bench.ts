// A step back from instruction 100 million, beside running there.

import { guestFile } from './guest.ts';
import { type Figure, median, pagelab } from './measure.ts';

export default function* (scratch: string): Generator<Figure> {
  const program = guestFile(scratch, 'spin', 'for (unsigned i = 0; ; i++) area[i * 68 % (pages * 4096)]++;');
  const seconds = (input: string): number => pagelab(['debug', program, 32, 0], { input }).seconds;
  const STEPS_BACK = 5;
  const runs = Array.from({ length: 3 }, () => [
    seconds(''),
    seconds('stepi 1e8\n'),
    seconds(`stepi 1e8\n${'reverse-stepi\n'.repeat(STEPS_BACK)}`),
  ]);
  const [open, there, andBack] = [0, 1, 2].map((index) => median(runs.map((run) => run[index])));
  yield {
    name: 'a step back from instruction 100 million',
    peer: 'running there',
    ours: (andBack - there) / STEPS_BACK,
    theirs: there - open,
    unit: 's',
    target: 1,
  };
}

// Steps back from instruction 100 million, beside running there.

import { guestFile } from './guest.ts';
import { type Figure, median, pagelab } from './measure.ts';

export default function* (scratch: string): Generator<Figure> {
  const program = guestFile(scratch, 'spin', 'for (unsigned i = 0; ; i++) area[i * 68 % (pages * 4096)]++;');
  const seconds = (input: string): number => pagelab(['debug', program, 32, 0], { input }).seconds;
  // Looking at the registers makes sure that the run has really gone there.
  const back = (steps: number): string => `${'reverse-stepi\n'.repeat(steps)}info registers\n`;
  const APART = 5;
  const scripts = ['', 'stepi 1e8\n', `stepi 1e8\n${back(1).repeat(APART)}`, `stepi 1e8\n${back(10).repeat(APART)}`];
  // Opening the debugger takes several times as long as running there, so the difference needs many runs.
  const runs = Array.from({ length: 21 }, () => scripts.map(seconds));
  const [open, there, ones, tens] = scripts.map((_, index) => median(runs.map((run) => run[index])));
  const [one, ten] = [ones, tens].map((all) => (all - there) / APART);
  if (there <= open) throw new Error('the machine is too busy to time a run of 100 million instructions');
  yield {
    name: 'a step back from instruction 100 million',
    peer: 'running there',
    ours: one,
    theirs: there - open,
    unit: 's',
    target: 1,
  };
  yield { name: 'ten steps back in a row', peer: 'one', ours: ten, theirs: one, unit: 's', target: 2 };
}

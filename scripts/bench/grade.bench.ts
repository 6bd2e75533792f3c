// How long an instructor waits: for one submission beside Node doing nothing, and for a class beside a small one.

import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { packagePath } from '../host/package-root.ts';
import { pagelab, sideBySide, timed, type Figure, type Timed } from './measure.ts';

const [SMALL_CLASS, LARGE_CLASS] = [20, 200];
/** Linux's own figure for the peak, as getrusage would count the memory of the process that started the grader. */
const REPORT_MEMORY = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(/VmHWM:[^0-9]*([0-9]+)/.exec(readFileSync('/proc/self/status'))[1]))`;

function expectFullMarks(json: string, count: number): void {
  const grades: { score: number; maxScore: number }[] = JSON.parse(json).submissions;
  const full = grades.filter(({ score, maxScore }) => score === maxScore).length;
  if (full !== count) throw new Error(`${full} of ${count} solutions earned full marks`);
}

function gradeClass(scratch: string, lab: string, size: number): { secondsEach: number; megabytes: number } {
  const folder = join(scratch, `class of ${size}`);
  const solution = pagelab(['lab', 'solution', lab]).stdout;
  mkdirSync(folder);
  // Each is different, so that no grade can serve twice.
  for (let student = 0; student < size; student++) {
    writeFileSync(join(folder, `${student}.patch`), solution.replace(/^\+.*;$/m, `$& // by student ${student}`));
  }
  const command = ['--import', REPORT_MEMORY, packagePath('dist/pagelab.cjs'), 'grade', lab, folder, '--json'];
  const { seconds, stdout } = timed(process.execPath, command);
  const lines = stdout.trimEnd().split('\n');
  const kilobytes = Number(lines.pop());
  expectFullMarks(lines.join('\n'), size);
  return { secondsEach: seconds / size, megabytes: kilobytes / 1000 };
}

export default function* grade(scratch: string): Iterable<Figure> {
  const labs: string[] = JSON.parse(pagelab(['lab', 'list', '--json']).stdout).labs.map(
    ({ name }: { name: string }) => name,
  );
  const nothing = (): Timed => timed(process.execPath, ['-e', '0']);
  const beside = (lab: string, flags: string[]): ReturnType<typeof sideBySide> => {
    const patch = join(scratch, `${lab}.patch`);
    writeFileSync(patch, pagelab(['lab', 'solution', lab]).stdout);
    const ours = (): Timed => {
      const run = pagelab(['grade', lab, patch, '--json', ...flags]);
      expectFullMarks(run.stdout, 1);
      return run;
    };
    return sideBySide(ours, nothing, { pairs: 5, sameOutput: false });
  };
  for (const lab of labs)
    yield { name: `grade ${lab}`, peer: 'node -e 0', ...beside(lab, []), target: lab === labs[0] ? 10 : 50 };
  // The solution's results are kept only for the default seed, so this is two gradings.
  yield { name: `grade ${labs[0]} --seed 2718`, peer: 'node -e 0', ...beside(labs[0], ['--seed', '2718']), target: 20 };

  const [small, large] = [SMALL_CLASS, LARGE_CLASS].map((size) => gradeClass(scratch, labs[0], size));
  const [name, peer] = [`a class of ${LARGE_CLASS}`, `a class of ${SMALL_CLASS}`];
  yield {
    name: `${name}, time for each`,
    peer,
    ours: large.secondsEach,
    theirs: small.secondsEach,
    unit: 's',
    target: 1.2,
  };
  yield {
    name: `${name}, the grader's memory`,
    peer,
    ours: large.megabytes,
    theirs: small.megabytes,
    unit: 'MB',
    target: 1.5,
  };
}

// `npm run bench [NAME...]`: runs the NAME.bench.ts files of this folder, or all of them.

import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { duration, grouped } from '../common/text.ts';
import { messageOf } from '../common/user-error.ts';
import { packagePath } from '../common/node/package-root.ts';
import type { Benchmark, Figure } from './measure.ts';

const SUFFIX = '.bench.ts';
const all = readdirSync(packagePath('scripts/bench'))
  .filter((file) => file.endsWith(SUFFIX))
  .map((file) => file.slice(0, -SUFFIX.length));

function describe({ name, peer, ours, theirs, unit, target }: Figure): string {
  const show = (value: number): string => (unit === 's' ? duration(value) : `${grouped(value)} ${unit}`);
  const verdict = `${ours / theirs <= target ? 'within' : 'MISSES'} the target of ${target}`;
  return `${name}: ${show(ours)}; ${peer}: ${show(theirs)}; ratio ${(ours / theirs).toFixed(2)}, ${verdict}`;
}

console.log(`Node ${process.versions.node} on ${cpus().length} cores of ${cpus()[0]?.model}`);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  const scratch = mkdtempSync(join(tmpdir(), 'pagelab-bench-'));
  try {
    if (!all.includes(name)) throw new Error(`no such benchmark; there are ${all.join(', ')}`);
    const benchmark: Benchmark = (await import(`./${name}${SUFFIX}`)).default;
    for await (const figure of benchmark(scratch)) console.log(describe(figure));
  } catch (error) {
    console.error(`${name}: ${messageOf(error)}`);
    process.exitCode = 1;
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

// LRU on ten million lines, beside a script that only reads them; and its memory on four times as many.

import { appendFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { randomStream } from '../../machine/random.ts';
import { type Figure, pagelab, sideBySide, timed, type Timed } from './measure.ts';

const PAGES = 100_000;
const MILLION = 1_000_000;

const ONLY_READ = `
  const bytes = require('node:fs').readFileSync(process.argv[1]);
  let count = 0, page = 0;
  for (let i = 0; i < bytes.length; i++) {
    if (bytes[i] !== 10) page = 10 * page + bytes[i] - 48;
    else if (page > 0) count++, page = 0;
  }
  console.log(count);`;
const PRINT_PEAK = `process.on('exit', () => console.log(process.resourceUsage().maxRSS));`;

export default function* sim(scratch: string): Iterable<Figure> {
  const file = join(scratch, 'skewed.txt');
  const random = randomStream(1, 'kernel');
  const lengthen = (millions: number): void => {
    const line = (): string => `${Math.floor(PAGES ** (random(MILLION) / MILLION))}\n`;
    for (let i = 0; i < millions; i++) appendFileSync(file, Array.from({ length: MILLION }, line).join(''));
  };
  const args = ['sim', file, '--policy', 'lru', '--frames', 4096, '--json'];

  const probe = join(scratch, 'peak.mjs');
  writeFileSync(probe, PRINT_PEAK);
  const env = { ...process.env, NODE_OPTIONS: `--import=${pathToFileURL(probe)}` };
  const peakMegabytes = (): number => Number(pagelab(args, { env }).stdout.trim().split('\n').at(-1)) / 1024;

  lengthen(10);
  const ours = (): Timed => {
    const { seconds, stdout } = pagelab(args);
    return { seconds, stdout: `${JSON.parse(stdout).references}\n` };
  };
  const times = sideBySide(ours, () => timed(process.execPath, ['-e', ONLY_READ, file]), { pairs: 5 });
  yield { name: 'sim: LRU on 10 million lines', peer: 'only reading them', ...times, target: 2.5 };

  const theirs = peakMegabytes();
  lengthen(30);
  yield {
    name: 'sim: memory on 40 million lines',
    peer: '10 million',
    ours: peakMegabytes(),
    theirs,
    unit: 'MB',
    target: 1.25,
  };
}

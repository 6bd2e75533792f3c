// The host's peak memory, beside the simulated memory and swap in use plus the 150 MB allowed for everything else.

import { readFileSync, writeFileSync } from 'node:fs';
import { devNull } from 'node:os';
import { join } from 'node:path';
import { PAGE_SIZE } from '../../machine/hardware.ts';
import { guestFile, SWEEP } from './guest.ts';
import { ENVIRONMENT, type Figure, pagelab } from './measure.ts';

const ALLOWANCE_MB = 150;

export default function* (scratch: string): Generator<Figure> {
  const [probe, peak] = [join(scratch, 'probe.cjs'), join(scratch, 'peak')];
  // Linux's own figure, as getrusage would count the memory of the process that started this one.
  const save = `fs.writeFileSync(${JSON.stringify(peak)}, fs.readFileSync('/proc/self/status'))`;
  writeFileSync(probe, `const fs = require('fs'); process.on('exit', () => ${save});`);
  const env = { ...ENVIRONMENT, NODE_OPTIONS: `--require ${JSON.stringify(probe)}` };

  const sweep = guestFile(scratch, 'sweep', SWEEP);
  const crowd = guestFile(scratch, 'crowd', `for (int child = 1; child < 500 && fork(); child++); sleep(1); ${SWEEP}`);
  // `pages` is what the run keeps in frames and swap slots together.
  const cases = [
    { name: 'paging', frames: 4096, pages: 4096 + 8192, args: [sweep, 8192, 300_000] },
    { name: 'paging ten times as long', frames: 4096, pages: 4096 + 8192, args: [sweep, 8192, 3_000_000] },
    { name: 'paging with --log', frames: 4096, pages: 4096 + 8192, args: ['--log', devNull, sweep, 8192, 300_000] },
    { name: '500 processes', frames: 4096, pages: 4096 + 500 * 20, args: [crowd, 16, 1000] },
    { name: 'paging in 65536 frames', frames: 65536, pages: 65536 + 98304, args: [sweep, 98304, 500_000] },
  ];
  for (const { name, frames, pages, args } of cases) {
    pagelab(['run', '--quiet', '--frames', frames, ...args], { env });
    const ours = (Number(/VmHWM:\s*(\d+)/.exec(readFileSync(peak, 'utf8'))![1]) * 1024) / 1e6;
    const theirs = (pages * PAGE_SIZE) / 1e6 + ALLOWANCE_MB;
    yield {
      name: `host memory, ${name}`,
      peer: `simulated pages plus ${ALLOWANCE_MB} MB`,
      ours,
      theirs,
      unit: 'MB',
      target: 1,
    };
  }
}

// What paging costs the host: a fault beside a plain copy of its pages, and how faults and forks scale.

import { pathToFileURL } from 'node:url';
import { PAGE_SIZE } from '../../machine/hardware.ts';
import { packagePath } from '../common/node/package-root.ts';
import type * as Library from '../library.ts';
import { guestImage, SWEEP } from './guest.ts';
import { type Figure, median } from './measure.ts';

const { run }: typeof Library = await import(pathToFileURL(packagePath('dist/library.js')).href);
const FAULTS = 400_000;
const REPEATS = 3;

async function secondsFor(image: Uint8Array, pages: number, count: number, frames: number) {
  const started = performance.now();
  const { status, stats } = await run({
    programs: [{ name: 'guest', image, args: [pages, count].map(String) }],
    frames,
  });
  if (status !== 0) throw new Error(`the program ended with status ${status}`);
  return { seconds: (performance.now() - started) / 1000, stats };
}

/** The difference between a long run and a short one leaves out the cost of starting and of first touches. */
async function secondsPerFault(image: Uint8Array, frames: number, touchesPerFault = 1): Promise<number> {
  const pages = 2 * frames;
  const short = await secondsFor(image, pages, 2 * pages, frames);
  const long = await secondsFor(image, pages, 2 * pages + touchesPerFault * FAULTS, frames);
  const faults = long.stats.faults.major - short.stats.faults.major;
  const writes = long.stats.disk.pagesWritten - short.stats.disk.pagesWritten;
  if (Math.min(faults, writes) < 0.99 * FAULTS) throw new Error(`only ${faults} faults and ${writes} writes`);
  return (long.seconds - short.seconds) / faults;
}

/** The two copies that a fault cannot do without, between a memory and a disk of the same sizes. */
function secondsPerCopy(frames: number): number {
  const pagesOf = (count: number): Uint8Array[] => {
    const bytes = new Uint8Array(count * PAGE_SIZE).fill(1);
    return Array.from({ length: count }, (_, page) => bytes.subarray(page * PAGE_SIZE, (page + 1) * PAGE_SIZE));
  };
  const [memory, disk] = [pagesOf(frames), pagesOf(2 * frames)];
  const started = performance.now();
  for (let fault = 0; fault < FAULTS; fault++) {
    disk[(fault + frames) % disk.length].set(memory[fault % frames]);
    memory[fault % frames].set(disk[fault % disk.length]);
  }
  return (performance.now() - started) / 1000 / FAULTS;
}

async function medianOf(measure: () => number | Promise<number>): Promise<number> {
  const values = [];
  for (let repeat = 0; repeat < REPEATS; repeat++) values.push(await measure());
  return median(values);
}

export default async function* (): AsyncGenerator<Figure> {
  const sweep = guestImage(SWEEP);
  const faultCosts = [];
  for (const frames of [128, 1024, 4096, 65536]) {
    const ours = await medianOf(() => secondsPerFault(sweep, frames));
    const theirs = await medianOf(() => secondsPerCopy(frames));
    faultCosts.push(ours);
    yield {
      name: `major fault with write-back, ${frames} frames`,
      peer: 'copying two pages',
      ours,
      theirs,
      unit: 's',
      target: 20,
    };
  }
  yield {
    name: 'that fault in 65536 frames',
    peer: 'in 128',
    ours: faultCosts.at(-1)!,
    theirs: faultCosts[0],
    unit: 's',
    target: 2,
  };

  const scatter = guestImage(`for (unsigned page = 0; page < pages; page++) area[page * 4096] = 1;
    for (unsigned x = 9; count--; area[x % (pages * 4096)]++) x ^= x << 13, x ^= x >> 17, x ^= x << 5;`);
  const atRandom = (frames: number): Promise<number> => medianOf(() => secondsPerFault(scatter, frames, 2.1));
  yield {
    name: 'a fault at random, over twice the frames, in 12800 frames',
    peer: 'in 128',
    ours: await atRandom(12800),
    theirs: await atRandom(128),
    unit: 's',
    target: 2,
  };

  const forks = guestImage(`for (unsigned page = 0; page < 256; page++) area[page * 4096] = 1;
    while (count--) if (fork()) wait(0); else _exit(0);`);
  const perFork = (pages: number, frames: number): Promise<number> =>
    medianOf(async () => (await secondsFor(forks, pages, 2000, frames)).seconds / 2000);
  const [ours, theirs] = [await perFork(262144, 65536), await perFork(256, 1024)];
  yield {
    name: 'fork and exit, 256 pages touched of 1 GiB, 65536 frames',
    peer: 'of 1 MiB, 1024 frames',
    ours,
    theirs,
    unit: 's',
    target: 2,
  };
}

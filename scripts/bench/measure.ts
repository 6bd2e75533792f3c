// What the benchmarks share. Each figure is our cost beside a peer's, measured in alternating runs.

import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { packagePath } from '../common/node/package-root.ts';

export interface Figure {
  readonly name: string;
  readonly peer: string;
  readonly ours: number;
  readonly theirs: number;
  readonly unit: 's' | 'MB' | 'instructions';
  /** The most that ours divided by theirs should be. */
  readonly target: number;
}

/** The default export of a `*.bench.ts` file. `scratch` is an empty folder that is removed afterwards. */
export type Benchmark = (scratch: string) => Iterable<Figure> | AsyncIterable<Figure>;

export interface Timed {
  readonly seconds: number;
  readonly stdout: string;
}

/** Extra certificates add tens of milliseconds to every start of Node, which would flatter a ratio against it. */
export const ENVIRONMENT = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

/** Runs a command that must succeed. */
export function timed(command: string, args: readonly (string | number)[], options: SpawnSyncOptions = {}): Timed {
  const started = performance.now();
  const result = spawnSync(command, args.map(String), { input: '', env: ENVIRONMENT, maxBuffer: 1 << 28, ...options });
  const seconds = (performance.now() - started) / 1000;
  if (result.error) throw new Error(`cannot run ${command}: ${result.error.message}`);
  if (result.status !== 0) throw new Error(`${command} ${args.join(' ')} failed: ${result.stderr}`);
  return { seconds, stdout: String(result.stdout) };
}

/** Node's arguments for the built command. The flag shows that it needs no WebAssembly; Node 24 has dropped it. */
export const PAGELAB = [
  ...(parseInt(process.versions.node) < 24 ? ['--no-expose-wasm'] : []),
  packagePath('dist/pagelab.cjs'),
];

export const pagelab = (args: readonly (string | number)[], options?: SpawnSyncOptions): Timed =>
  timed(process.execPath, [...PAGELAB, ...args], options);

export const median = (values: readonly number[]): number => values.toSorted((a, b) => a - b)[values.length >> 1];

/** The median time of each side. With `sameOutput`, a run counts only if both print the same. */
export function sideBySide(
  ours: () => Timed,
  theirs: () => Timed,
  { pairs = 3, sameOutput = true }: { pairs?: number; sameOutput?: boolean } = {},
): Pick<Figure, 'ours' | 'theirs' | 'unit'> {
  const runs = Array.from({ length: pairs }, () => [ours(), theirs()]);
  for (const [a, b] of runs) {
    if (sameOutput && a.stdout !== b.stdout) throw new Error(`outputs differ: ${a.stdout} against ${b.stdout}`);
  }
  return { ours: median(runs.map(([a]) => a.seconds)), theirs: median(runs.map(([, b]) => b.seconds)), unit: 's' };
}

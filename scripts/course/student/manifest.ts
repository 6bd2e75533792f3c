// What a student's folder remembers of its lab, so that it needs neither the lab nor the release that it came from.

import { existsSync } from 'node:fs';
import { dirname, join, relative, resolve } from 'node:path';
import type { Files } from '../../common/files.ts';
import { UserError } from '../../common/user-error.ts';
import { FIRST_EDITION, SECOND_EDITION } from '../editions/editions.ts';
import type { EditRule } from '../runner/editable.ts';
import type { Trial } from '../runner/protocol.ts';
import type { Case, Suite, Test } from '../runner/suite.ts';
import type { Hint } from '../definition/hints.ts';
import { readVersionedJson } from '../definition/json-file.ts';

export const MANIFEST = '.pagelab/folder.json';

export interface Manifest {
  readonly version: 3;
  readonly lab: string;
  readonly edition: string;
  /** What the student may change. */
  readonly files: readonly EditRule[];
  /** The editable files as they were at the start. */
  readonly starter: Files;
  /** Of every file of the kernel at the start. */
  readonly digests: Files;
  /** The visible tests. */
  readonly suite: Suite;
  readonly hints: readonly Hint[];
}

type SecondManifest = Omit<Manifest, 'version' | 'edition'> & { readonly version: 2 };

/** In version 1 a test was one case, and its budget of `work` counted no calls. */
type FirstTest = Omit<Test, 'cases'> &
  Case & { readonly trial: Trial & { readonly budget: { readonly work: number } } };
type FirstManifest = Pick<Manifest, 'lab' | 'starter' | 'digests'> & {
  readonly version: 1;
  readonly suite: Omit<Suite, 'tests' | 'probes'> & { readonly tests: readonly FirstTest[] };
};

const STEPS_FOR_EACH_OF_WORK = 10;

function fromFirstVersion(manifest: FirstManifest): SecondManifest {
  const tests = manifest.suite.tests.map(({ trial, racy, output, counters, limits, ...test }) => {
    const budget = { ...trial.budget, steps: STEPS_FOR_EACH_OF_WORK * trial.budget.work };
    return { ...test, cases: [{ trial: { ...trial, budget }, racy, output, counters, limits }] };
  });
  const files = Object.keys(manifest.starter).map((path) => ({ path }));
  return { ...manifest, version: 2, files, suite: { ...manifest.suite, tests, probes: {} }, hints: [] };
}

/** Before version 3, limits were measured on a machine where a policy such as LRU saw every reference at no cost. */
function withFreeReferences(suite: Suite): Suite {
  const free = (trial: Trial): Trial => {
    const { policy, cost } = trial.settings;
    if (!/^(lru|mru|lfu|mfu|arc)\b/i.test(String(policy))) return trial;
    return { ...trial, settings: { ...trial.settings, cost: cost ? `${cost},reference=0` : 'reference=0' } };
  };
  const tests = suite.tests.map((test) => ({
    ...test,
    cases: test.cases.map((each) => ({ ...each, trial: free(each.trial) })),
  }));
  return { ...suite, tests };
}

/** A folder from before version 3 does not state its edition, but only the second edition had vm/interface.ts. */
export const editionOfFolder = ({ edition, digests }: { edition?: unknown; digests: Files }): string =>
  typeof edition === 'string' ? edition : digests['kernel/vm/interface.ts'] ? SECOND_EDITION : FIRST_EDITION;

/** Looks in `start` and then in the folders above it, as git does. */
export function openFolder(start: string): { folder: string; manifest: Manifest } {
  let folder = resolve(start);
  while (!existsSync(join(folder, MANIFEST))) {
    if (dirname(folder) === folder || !existsSync(folder)) {
      throw new UserError(`${resolve(start)} is not a lab's folder; \`pagelab lab start NAME DIR\` makes one`);
    }
    folder = dirname(folder);
  }
  folder = relative('.', folder) || '.';
  const manifest = readVersionedJson(join(folder, MANIFEST), 3) as Manifest | SecondManifest | FirstManifest;
  if (!manifest.starter || !manifest.digests || !Array.isArray(manifest.suite?.tests)) {
    throw new UserError(`${join(folder, MANIFEST)} is damaged; \`git checkout ${MANIFEST}\` brings it back`);
  }
  const later = manifest.version === 1 ? fromFirstVersion(manifest) : manifest;
  const suite = later.version === 3 ? later.suite : withFreeReferences(later.suite);
  return { folder, manifest: { ...later, suite, version: 3, edition: editionOfFolder(manifest) } };
}

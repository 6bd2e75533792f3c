// Spells out a test as the runs that it stands for: one for each of its cases, at each of its sizes.

import type { CaseDefinition, TestDefinition } from './definition.ts';

type Merged = 'settings' | 'baseline' | 'limits';

export interface FullCase extends Omit<CaseDefinition, 'sizes' | Merged>, Required<Pick<CaseDefinition, Merged>> {
  readonly size?: number;
  /** The size of the case before, with which this one's growth is compared. */
  readonly smallerSize?: number;
}

/** A case adds to its test's settings and limits, and replaces the rest. */
export function casesOf(test: TestDefinition): FullCase[] {
  return (test.cases ?? [{}]).flatMap((own: CaseDefinition): FullCase[] => {
    const { run, workload, probe, racy, sizes } = { ...test, ...own };
    const settings = { ...test.settings, ...own.settings };
    const baseline = { ...test.baseline, ...own.baseline };
    const limits = [...(test.limits ?? []), ...(own.limits ?? [])];
    if (!sizes) return [{ run, workload, probe, racy, settings, baseline, limits }];

    return sizes.map((size, index) => {
      const fill = (text: string): string => text.replaceAll('{size}', String(size));
      const sized = Object.fromEntries(Object.entries(settings).map(([key, value]) => [key, fill(String(value))]));
      const commands = { run: run && fill(run), probe: probe && fill(probe) };
      return { ...commands, workload, racy, settings: sized, baseline, limits, size, smallerSize: sizes[index - 1] };
    });
  });
}

/** The words of each process's command line. */
export const commandsOf = (run: string): string[][] => run.split(/ +\+ +/).map((command) => command.split(/ +/));

/** Leaves out the cases whose probe was written after an edition. A test keeps all its cases if it would have none. */
export function withKnownProbes(test: TestDefinition, isKnown: (probe: string) => boolean): TestDefinition {
  const cases = test.cases?.filter(({ probe = test.probe }) => probe === undefined || isKnown(commandsOf(probe)[0][0]));
  return cases?.length ? { ...test, cases } : test;
}

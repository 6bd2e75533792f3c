// The verdict on one test, reached outside the sandbox from what the machine counted and the programs printed.

import { grouped } from '../../host/terminal.ts';
import type { Test } from '../lab/suite.ts';
import { wordsFor } from '../sandbox/counters.ts';
import type { Failure, Observation } from '../sandbox/protocol.ts';

/** A program does the same work under any correct kernel. A kernel that prints the answer itself does not. */
const FIXED_BY_THE_PROGRAM = ['instructions', 'loads', 'stores'] as const;

function wrongOutput(test: Test, { output, kills = [] }: Observation): Failure | undefined {
  const linesOf = (text: string): string[] => {
    const lines = text.match(/[^\n]*\n|[^\n]+/g) ?? [];
    return test.racy || test.trial.programs.length > 1 ? lines.toSorted() : lines;
  };
  const [expected, actual] = [linesOf(test.output), linesOf(output)];
  let at = 0;
  while (at < expected.length && expected[at] === actual[at]) at++;
  if (at === expected.length && at === actual.length) return undefined;
  const show = (line: string | undefined): string =>
    line === undefined ? 'nothing' : JSON.stringify(line.trimEnd().slice(0, 200));
  const difference = `line ${at + 1} of the output should be ${show(expected[at])}, but is ${show(actual[at])}`;
  return { kind: 'output', message: [difference, ...kills].join('\n') };
}

function wrongCounts(test: Test, { counters }: Observation): Failure | undefined {
  for (const name of test.racy ? [] : FIXED_BY_THE_PROGRAM) {
    if (counters[name] === test.counters[name]) continue;
    const counts = `${grouped(counters[name])} ${wordsFor(name)}, where the programs take ${grouped(test.counters[name])}`;
    return { kind: 'counter', message: `the output is right, but the machine counted ${counts}` };
  }
  const messages = test.limits
    .filter(({ counter, most }) => !(counters[counter] <= most))
    .map(
      ({ counter, most, why }) =>
        `${grouped(counters[counter])} ${wordsFor(counter)}, over the limit of ${grouped(most)}: ${why}`,
    );
  return messages.length > 0 ? { kind: 'counter', message: messages.join('\n') } : undefined;
}

/** Undefined for a pass. */
export const judge = (test: Test, observation: Observation): Failure | undefined =>
  observation.failure ?? wrongOutput(test, observation) ?? wrongCounts(test, observation);

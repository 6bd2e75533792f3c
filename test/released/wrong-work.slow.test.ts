// Wrong work that release 0.1.0 gave high marks.

import { join } from 'node:path';
import { extract } from 'tar';
import { expect, test } from 'vitest';
import { packagePath } from '../../scripts/common/node/package-root.ts';
import { pagelab, scratchFolder } from '../support/command.ts';

function grade(name: string) {
  const cwd = scratchFolder();
  extract({ file: packagePath('test/released/0.1.0/wrong-work.tar.gz'), cwd, sync: true });
  const [result] = JSON.parse(pagelab(['grade', name.split('/')[0], join(cwd, name), '--json']).stdout).submissions;
  expect(result.error).toBeUndefined();
  return { score: result.score, feedback: result.tests.map(({ message }) => message).join('\n') };
}

test.each([
  ['clock/wrong-remove-is-empty', /should have stopped tracking/],
  ['daemon/wrong-evicts-in-the-fault', /evicts a page in wakeIfShort; that is for the daemon's own task/],
  ['reverse-map/wrong-hardcoded-bits', /with --use-bits emulated, gatherUseBits should leave/],
  ['reverse-map/wrong-isDirty-first-only', /isDirty is wrong .* any one entry is enough/],
  ['reverse-map/wrong-one-global-list', /no search among those of other frames/],
  ['software-tlb/wrong-no-exec-check', /it lacks EXECUTE/],
  ['software-tlb/wrong-no-locked', /should have LOCKED/],
  ['swap/wrong-writes-with-swap-full', /cannot be written must stay in memory/],
  ['thrashing/wrong-quota-is-all-memory', /the working set has at most/],
  ['thrashing/wrong-quota-is-nan', /not a whole number/],
  ['thrashing/wrong-three-ideas-missing', /the working set has at least[^]*earns a frame[^]*pages in use/],
])('%s earns at most 90, and is told the rule', (name, rule) => {
  const { score, feedback } = grade(name);
  expect(score).toBeLessThanOrEqual(90);
  expect(feedback).toMatch(rule);
});

test.each(['page-tables', 'swap'])('in %s, a leak with faked counts earns no more than an honest one', (lab) => {
  const [honest, hidden] = [grade(`${lab}/wrong-leaks`), grade(`${lab}/wrong-hides-a-leak`)];
  expect(honest.score).toBeLessThanOrEqual(90);
  expect(hidden.score).toBeLessThanOrEqual(honest.score);
  for (const { feedback } of [honest, hidden]) expect(feedback).toContain('a leak');
});

test.each(['daemon/idle-does-nothing', 'thrashing/idle-no-control'])('%s earns at most 20', (name) => {
  expect(grade(name).score).toBeLessThanOrEqual(20);
});

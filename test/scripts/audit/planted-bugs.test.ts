import { expect, test } from 'vitest';
import { audited } from '../../support/audited.ts';
import { scratchFolder } from '../../support/command.ts';
import { kernelIn, PLANTED_BUGS, plantBug } from '../../support/planted-bugs.ts';
import { workload } from '../../support/workload.ts';

const workloads = [];

test.each(PLANTED_BUGS)('"%s" is caught as %s', async (name, rule, _file, _text, _replacement, settings = {}) => {
  const kernel = kernelIn(plantBug(name, scratchFolder()));
  let error;
  for (let seed = 0; seed < 25 && !error; seed++) {
    const programs = [(workloads[seed] ??= workload(seed))];
    await audited(programs, { frames: 10, engine: 'interpret', ...settings }, kernel).catch(
      (thrown) => (error = thrown),
    );
  }
  expect(error?.rule, error?.message).toBe(rule);
});

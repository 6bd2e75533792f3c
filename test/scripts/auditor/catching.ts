// Runs a kernel with a planted bug, as it is and then silenced, until the auditor catches it.

import { expect } from 'vitest';
import { audited, silenced } from '../../support/audited.ts';
import { scratchFolder } from '../../support/command.ts';
import { kernelIn, plantBug } from '../../support/planted-bugs.ts';
import { program } from '../../support/programs.ts';
import { workload } from '../../support/workload.ts';

const workloads = [];

export async function expectCaught(name, rule, _file, _text, _replacement, given = {}) {
  const { program: programName, says = '', ...settings } = given;
  const kernel = kernelIn(plantBug(name, scratchFolder()));
  const attempt = (programs, kernel) =>
    audited(programs, { frames: 10, engine: 'interpret', ...settings }, kernel).then(
      () => undefined,
      (error) => error,
    );

  let programs, error;
  // On some workloads the kernel panics before any process is harmed.
  for (let seed = 0; seed < (programName ? 1 : 25) && !error?.rule; seed++) {
    programs = [programName ? program(programName) : (workloads[seed] ??= workload(seed))];
    error = await attempt(programs, kernel);
  }
  expect(error?.rule, error?.message).toBe(rule);
  expect(error.seen).toContain(says);

  const silent = await attempt(programs, silenced(kernel));
  const { pageNumber, frame } = error.subject;
  expect(silent).toMatchObject({ rule, event: 0, subject: { pageNumber, frame } });
  expect(silent.history.length).toBeGreaterThan(0);
}

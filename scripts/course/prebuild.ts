// For the build: does once what every grading of a bundled lab would otherwise begin with.

import { BUNDLED_LABS, openLab } from './lab/lab.ts';
import { compileProgram } from './lab/programs.ts';
import { programsOf } from './lab/suite.ts';
import { builtInModules } from './sandbox/sandbox.ts';

export async function prebuildCourse(): Promise<void> {
  await builtInModules();
  for (const name of BUNDLED_LABS) {
    const lab = await openLab(name);
    for (const program of programsOf(lab.definition.tests)) await compileProgram(lab, program);
  }
}

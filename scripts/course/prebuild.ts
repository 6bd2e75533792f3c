// For the build: does once what every grading of a bundled lab would otherwise begin with.

import { keepModules } from '../simulation/node/kernel-modules.ts';
import { BUNDLED_LABS } from './definition/bundled.ts';
import { openLab } from './definition/lab.ts';
import { materialsFor } from './definition/materials.ts';

export async function prebuildCourse(): Promise<void> {
  for (const name of BUNDLED_LABS) {
    const lab = await openLab(name);
    await keepModules(lab.starter);
    await keepModules(lab.solution);
    await materialsFor(lab, lab.definition.tests);
  }
}

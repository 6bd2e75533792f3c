// For the build: does once what every grading of a bundled lab would otherwise begin with.

import { builtInKernel } from './files.ts';
import { BUNDLED_LABS, openLab } from './lab/lab.ts';
import { materialsFor } from './lab/materials.ts';
import { modulesOf } from './sandbox/modules.ts';

export async function prebuildCourse(): Promise<void> {
  await modulesOf(builtInKernel());
  for (const name of BUNDLED_LABS) {
    const lab = await openLab(name);
    await materialsFor(lab, lab.definition.tests);
  }
}

// `--record`: writes a run's references as a trace that `pagelab sim` reads.

import type { Attach } from './attachment.ts';

export const recordTo =
  (path: string): Attach =>
  () => {
    throw new Error(`not written yet ${path}`);
  };

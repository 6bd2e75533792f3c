// `--audit`

import type { Attach } from '../simulation/attachment.ts';
import { Auditor } from './auditor.ts';

export const audit: Attach = (simulation) => {
  const auditor = new Auditor(simulation);
  return { stopped: (outcome) => auditor.checkStop(outcome) };
};

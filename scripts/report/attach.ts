import type { Attach } from '../run/attachment.ts';

export const reportTo =
  (path: string, window: string | undefined): Attach =>
  () => {
    throw new Error(`not written yet ${path} ${window}`);
  };

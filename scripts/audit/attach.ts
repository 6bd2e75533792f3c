import type { Attach } from '../run/attachment.ts';

/** `runArguments` are the words after `pagelab run`, from which a finding makes its `pagelab debug` command. */
export const audit =
  (runArguments: readonly string[]): Attach =>
  () => {
    throw new Error(`not written yet ${runArguments}`);
  };

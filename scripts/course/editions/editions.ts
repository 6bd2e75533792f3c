// The kernel moves on, but work that was written for an earlier one must still be graded. So the kernel of version 1
// is kept whole, in editions/1.json.gz, with the bundled labs as it handed them out.

import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import type { Files } from '../../common/files.ts';
import { packagePath } from '../../common/node/package-root.ts';

interface Edition {
  readonly kernel: Files;
  /** Starter and solution hold only the files that differ from the kernel's. */
  readonly labs: Readonly<Record<string, { readonly starter: Files; readonly solution: Files } | undefined>>;
}

let first: Edition | undefined;

export const firstEdition = (): Edition =>
  (first ??= JSON.parse(gunzipSync(readFileSync(packagePath('scripts/course/editions/1.json.gz'))).toString()));

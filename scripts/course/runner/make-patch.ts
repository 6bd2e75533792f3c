// Writes the difference between two sets of files as a patch that `git apply` also takes.

import { sha1 } from '@noble/hashes/legacy.js';
import { bytesToHex } from '@noble/hashes/utils.js';
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import { toUtf8 } from '../../common/bytes.ts';
import type { Files } from '../../common/files.ts';
import { type Stamp, stampLine } from './stamp.ts';

/** Git's name for a text. In a patch with no stamp, it shows which starter the patch was made from. */
export const blobName = (text: string): string => bytesToHex(sha1(toUtf8(`blob ${toUtf8(text).length}\0${text}`)));

function patchFor(path: string, before: string | undefined, after: string | undefined): string {
  const [from, to] = [before, after].map((text) => (text === undefined ? '0000000' : blobName(text).slice(0, 7)));
  const kind = before === undefined ? 'new' : after === undefined ? 'deleted' : undefined;
  const header = kind ? `${kind} file mode 100644\nindex ${from}..${to}` : `index ${from}..${to} 100644`;
  const names = [before === undefined ? '/dev/null' : `a/${path}`, after === undefined ? '/dev/null' : `b/${path}`];
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
  const hunks =
    before || after
      ? createTwoFilesPatch(names[0], names[1], before ?? '', after ?? '', undefined, undefined, options)
      : '';
  return `diff --git a/${path} b/${path}\n${header}\n${hunks}`;
}

/** A file that only one side has is added or deleted. With no difference, the patch is empty. */
export function makePatch(before: Files, after: Files, stamp?: Stamp): string {
  const changes = Object.keys({ ...before, ...after })
    .filter((path) => after[path] !== before[path])
    .map((path) => patchFor(path, before[path], after[path]))
    .join('');
  return changes && stamp ? stampLine(stamp) + changes : changes;
}

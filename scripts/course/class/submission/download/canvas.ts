// Canvas names a file NAME_USER_FILE_ORIGINAL, with LATE after the name if it was, and -1 on a name used before.

import { isFolder, type Item } from '../archives/item.ts';
import { plainName } from '../names.ts';
import { type Entry, groupsOf } from './entry.ts';

const REST = String.raw`_(?:(?<upload>[1-9]\d*)_(?<original>.+)|(?<online>(?:text|link)\.html))$`;
const ANONYMOUS = new RegExp(String.raw`^(?<late>LATE_)?(?<user>anon_(?!\d{5})\w{5})${REST}`);
const NAMED = new RegExp(String.raw`^(?<name>[^.]*?)_(?<late>late_)?(?<user>[1-9]\d*)${REST}`, 'i');

interface Upload {
  readonly name: string;
  readonly user: string;
  readonly isLate: boolean;
  readonly upload: number;
  readonly original: string;
}

function parse(fileName: string): Upload | undefined {
  const parts = (ANONYMOUS.exec(fileName) ?? NAMED.exec(fileName))?.groups;
  if (!parts) return undefined;
  const { name, user, late, upload = 0, original = parts.online } = parts;
  return { name: name || user, user, isLate: late !== undefined, upload: Number(upload), original };
}

export function canvasOwner(fileName: string): string | undefined {
  const parts = parse(fileName);
  return parts && `${parts.name}_${parts.user}`;
}

export function canvasEntries(items: readonly Item[]): Entry[] {
  return groupsOf(items, ({ name }) => canvasOwner(name)!).map((own) => {
    const files = own.map((item) => ({ item, ...parse(item.name)! })).sort((a, b) => b.upload - a.upload);
    // Files are numbered as they are uploaded, so of clock.ts and clock-1.ts the later one is known.
    const versions = groupsOf(files, ({ item, original }) => (isFolder(item) ? item.name : plainName(original)));
    const latest = versions.map(([newest]) => newest).reverse();
    const warnings = versions.flatMap(([newest, ...earlier]) =>
      earlier.map(({ original }) => `ignored ${original}: the latest upload counts, which is ${newest.original}`),
    );
    const [{ name, user }] = files;
    const late = latest.some(({ isLate }) => isLate) || undefined;
    return {
      name,
      layout: 'canvas',
      student: user,
      late,
      items: latest.map(({ item, original }) => ({ ...item, name: original })),
      warnings,
    };
  });
}

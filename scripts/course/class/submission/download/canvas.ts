// Canvas names a file NAME_USER_FILE_ORIGINAL, with LATE after the name if it was, and -1 on a name used before.
// NAME may end in a number, as the group `Team_1` does, and ORIGINAL may begin with one. So there may be two readings.

import { isFolder, type Item } from '../archives/item.ts';
import { plainName } from '../names.ts';
import { type Entry, groupsOf } from './entry.ts';

const REST = String.raw`_(?:(?<upload>[1-9]\d*)_(?<original>.+)|(?<online>(?:text|link)\.html))$`;
const ANONYMOUS = new RegExp(String.raw`^(?<late>LATE_)?(?<user>anon_(?!\d{5})\w{5})${REST}`);
const AFTER_NAME = new RegExp(String.raw`^_(?<late>late_)?(?<user>[1-9]\d*)${REST}`, 'i');
/** Where no gradebook says otherwise, so short a number is taken for the end of a group's name. */
export const MOST_DIGITS_OF_A_GROUP = 2;

interface Upload {
  readonly name: string;
  readonly user: string;
  readonly isLate: boolean;
  readonly upload: number;
  readonly original: string;
}

/** The reading with the shortest name is first. */
function readingsOf(fileName: string): Upload[] {
  const cuts = [...fileName.split('.')[0].matchAll(/(?<!_late)_/gi)].map(({ index }) => index);
  const anonymous = ANONYMOUS.exec(fileName);
  return (anonymous ? [0] : cuts).flatMap((cut) => {
    const parts = (anonymous ?? AFTER_NAME.exec(fileName.slice(cut)))?.groups;
    if (!parts) return [];
    const { user, late, upload = 0, original = parts.online } = parts;
    return { name: fileName.slice(0, cut) || user, user, isLate: late !== undefined, upload: Number(upload), original };
  });
}

export function canvasOwner(fileName: string): string | undefined {
  const [parts] = readingsOf(fileName);
  return parts && `${parts.name}_${parts.user}`;
}

/** `items` have the same first reading. */
function likeliestReadings(items: readonly Item[]): (Upload & { item: Item })[] {
  const all = items.map(({ name }) => readingsOf(name));
  const isGroup = all.every(
    ([{ user }, second]) => user.length <= MOST_DIGITS_OF_A_GROUP && user.length < (second?.user.length ?? 0),
  );
  return items.map((item, index) => ({ item, ...all[index][isGroup ? 1 : 0] }));
}

export function canvasEntries(items: readonly Item[]): Entry[] {
  const uploads = groupsOf(items, ({ name }) => canvasOwner(name)!).flatMap(likeliestReadings);
  return groupsOf(uploads, ({ name, user }) => `${name}_${user}`).map((files) => {
    files.sort((a, b) => b.upload - a.upload);
    const all = files.flatMap(({ item }) => readingsOf(item.name));
    const readings = groupsOf(all, ({ user }) => user).map(([{ name, user }]) => ({ prefix: name, id: user }));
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
      readings,
      late,
      items: latest.map(({ item, original }) => ({ ...item, name: original })),
      warnings,
    };
  });
}

// Turns the paths on a command line into students, each with a name of their own.

import { resolve } from 'node:path';
import { UserError } from '../../../../common/user-error.ts';
import type { Lab } from '../../../definition/lab.ts';
import { type Item, itemAt } from '../archives/item.ts';
import { Clues } from './clues.ts';
import type { Download, Entry, Layout } from './entry.ts';
import { Survey } from './survey.ts';
import { isNamedBySystem, systemDownload } from './systems.ts';

const LONGEST_NAME = 60;

/** Each becomes a file of feedback, so they must differ in more than letter case. */
export function withOwnNames(entries: readonly Entry[]): Entry[] {
  const tidy = ({ name }: Entry): string =>
    [...name.normalize().replace(/[/\\\p{Cc}]/gu, '_')].slice(0, LONGEST_NAME).join('');
  const counts = new Map<string, number>();
  for (const name of entries.map((entry) => tidy(entry).toLowerCase())) counts.set(name, 1 + (counts.get(name) ?? 0));
  const taken = new Set<string>();
  return entries.map((entry) => {
    const hasNamesake = counts.get(tidy(entry).toLowerCase())! > 1 && entry.student && entry.student !== entry.name;
    const stem = hasNamesake
      ? tidy({ ...entry, name: `${tidy(entry).slice(0, LONGEST_NAME / 2)} (${entry.student})` })
      : tidy(entry);
    let name = stem;
    for (let copy = 2; taken.has(name.toLowerCase()); copy++) name = `${stem} (${copy})`;
    taken.add(name.toLowerCase());
    return { asGiven: entry.name, ...entry, name };
  });
}

export interface Listing {
  /** What each path turned out to be. */
  readonly downloads: readonly (Download & { readonly path: string })[];
  readonly entries: readonly Entry[];
}

/** `ownFiles` are the command's other inputs and its outputs, which are no student's. */
export async function listStudents(
  lab: Lab,
  paths: readonly string[],
  { layout, ownFiles = [] }: { layout?: Layout; ownFiles?: readonly string[] } = {},
): Promise<Listing> {
  const clues = new Clues(lab);
  const own = new Set(ownFiles.map((path) => resolve(path)));
  // An output that is named like a student's work stays that student's, and so is never written over.
  const isOwnFile = (item: Item): boolean =>
    item.path !== undefined && own.has(resolve(item.path)) && !clues.holdsWork(item);
  const survey = new Survey(clues, layout, isOwnFile);

  const downloads: (Download & { path: string })[] = [];
  // A shell's `download/*` names the files of a download one by one.
  const pooled: { item: Item; download: Download & { path: string } }[] = [];
  for (const path of paths) {
    const item = itemAt(path);
    const download = { path, ...(await survey.of(item)) };
    downloads.push(download);
    if (!layout && download.layout === 'one' && isNamedBySystem(item.name)) pooled.push({ item, download });
  }
  const pool = await systemDownload(
    pooled.map(({ item }) => item),
    (item) => clues.holdsWork(item),
  );
  const inPool = new Set(
    pooled.filter(({ item }) => pool && !pool.nobodys.includes(item.name)).map(({ download }) => download),
  );
  const all = [
    ...(pool ? [{ ...pool, nobodys: [], path: 'the command line' }] : []),
    ...downloads.filter((each) => !inPool.has(each)),
  ];
  const empty = all.find(({ entries }) => entries.length === 0);
  if (empty) throw new UserError(`${empty.path} holds no submissions`);
  return { downloads: all, entries: withOwnNames(all.flatMap(({ entries }) => entries)) };
}

// Compares a name in a download with a name in a gradebook. Course systems clean the first, but not the second.

import { spaced } from '../submission/names.ts';

/**
 * Moodle escapes a group's name as HTML, turns underscores into spaces, and deletes what a path should not hold.
 * Curly quotes go too, because an editor may have put them in place of straight ones.
 */
export const cleanedByMoodle = (name: string): string =>
  name
    .normalize()
    .replace(/&?(amp|lt|gt);|[\p{Cc}&<>"“”`|'‘’:\\/]/gu, '')
    .replace(/[\s_]+/g, ' ')
    .trim()
    .toLowerCase();

/** Canvas keeps the letters, digits and most underscores of the name that its gradebook shows. */
export const cleanedByCanvas = (name: string): string => spaced(name).replaceAll(' ', '');

/** A person's name. The words are sorted, because each site chooses whether the family name comes first. */
export const wordsOf = (name: string): string => spaced(cleanedByMoodle(name)).split(' ').sort().join(' ');

/** Whether two systems may have these `wordsOf` for one person. One of them may leave out a middle name or accents. */
export function mayBeOnePerson(...names: [string, string]): boolean {
  const [shorter, longer] = names
    .map((name) =>
      name
        .normalize('NFD')
        .replace(/[\u0300-\u036f]/g, '')
        .split(' '),
    )
    .sort((a, b) => a.length - b.length);
  return shorter.every((word) => longer.includes(word));
}

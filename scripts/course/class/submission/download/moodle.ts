// Moodle makes a folder NAME_NUMBER_assignsubmission_KIND, or puts the same in front of each file's name.

import type { Item } from '../archives/item.ts';
import { contentsOf, type Entry, groupsOf } from './entry.ts';

const NAME = /^((.*?)(?:_(\d+))?)_assignsubmission_[a-z]+(?:_(.*))?$/;

export const moodleOwner = (fileName: string): string | undefined => NAME.exec(fileName)?.[1];

export function moodleEntries(items: readonly Item[]): Entry[] {
  return groupsOf(items, ({ name }) => moodleOwner(name)!).map((own) => {
    const [, , name, student] = NAME.exec(own[0].name)!;
    const files = own.flatMap((item) => {
      const original = NAME.exec(item.name)![4];
      return original ? { ...item, name: original } : contentsOf(item);
    });
    return { name: name || student, asGiven: name, layout: 'moodle', student, items: files };
  });
}

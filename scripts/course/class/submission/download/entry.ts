// What a download turns out to hold: who handed in what.

import { isFolder, type Item } from '../archives/item.ts';

export const LAYOUTS = {
  canvas: 'a Canvas download',
  moodle: 'a Moodle download',
  blackboard: 'a Blackboard download',
  gradescope: 'a Gradescope export',
  class: 'a file or folder for each student',
  one: "one student's work",
};

export type Layout = keyof typeof LAYOUTS;

export interface Entry {
  readonly name: string;
  /** The name before it was made unique. */
  readonly asGiven?: string;
  readonly layout: Layout;
  /** The student's id in the course system. */
  readonly student?: string;
  readonly email?: string;
  /** The student's name, where the system gives it apart from the names of the files. */
  readonly fullName?: string;
  /** Each way to cut the files' names into an id and what stands before it. The gradebook may show which is right. */
  readonly readings?: readonly { readonly prefix: string; readonly id: string }[];
  /** What stands in the place of an id may be the name of a group. */
  readonly mayBeGroup?: boolean;
  readonly late?: true;
  /** Those who handed in one piece of work together have the same. */
  readonly team?: string;
  /** Under the names that the student gave them. */
  readonly items: readonly Item[];
  /** Files of the course system's that were read. */
  readonly receipts?: readonly string[];
  readonly warnings?: readonly string[];
}

export interface Download {
  readonly layout: Layout;
  readonly entries: readonly Entry[];
  /** The names of what belongs to no student. */
  readonly nobodys: readonly string[];
}

export function contentsOf(item: Item): Item[] {
  try {
    return isFolder(item) ? item.list() : [item];
  } catch {
    // It will fail again when it is read, and then as its student's trouble alone.
    return [item];
  }
}

/** In the order in which each key first comes. */
export function groupsOf<T>(values: readonly T[], keyOf: (value: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const value of values) {
    const key = keyOf(value);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(value);
  }
  return [...groups.values()];
}

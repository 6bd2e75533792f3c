// Tells by the names in a folder which course system made it.

import type { Item } from '../archives/item.ts';
import { blackboardEntries, blackboardOwner } from './blackboard.ts';
import { canvasEntries, canvasOwner } from './canvas.ts';
import type { Download, Entry, Layout } from './entry.ts';
import { gradescopeEntries, gradescopeOwner, METADATA } from './gradescope.ts';
import { moodleEntries, moodleOwner } from './moodle.ts';

type HoldsWork = (item: Item) => boolean;

interface System {
  readonly layout: Layout;
  /** Whose a file or folder is, if this system can have named it. */
  ownerOf(name: string): string | undefined;
  entriesOf(items: readonly Item[], holdsWork: HoldsWork): Entry[] | Promise<Entry[]>;
}

/** Canvas is last, as its names are the least telling. */
const SYSTEMS: readonly System[] = [
  { layout: 'moodle', ownerOf: moodleOwner, entriesOf: moodleEntries },
  { layout: 'blackboard', ownerOf: blackboardOwner, entriesOf: blackboardEntries },
  { layout: 'gradescope', ownerOf: gradescopeOwner, entriesOf: gradescopeEntries },
  { layout: 'canvas', ownerOf: canvasOwner, entriesOf: canvasEntries },
];

const systemOf = (name: string): System | undefined => SYSTEMS.find((system) => system.ownerOf(name) !== undefined);

export const isNamedBySystem = (name: string): boolean => systemOf(name) !== undefined || name === METADATA;

export function studentsNamedIn(paths: readonly string[]): number {
  const names = new Set(paths.flatMap((path) => path.split('/')));
  return new Set([...names].flatMap((name) => systemOf(name)?.ownerOf(name) ?? [])).size;
}

/** Undefined unless one system named at least half of what holds work, or is the `layout` that was asked for. */
export async function systemDownload(
  items: readonly Item[],
  holdsWork: HoldsWork,
  layout?: Layout,
): Promise<Download | undefined> {
  const hasMetadata = items.some(({ name }) => name === METADATA);
  const claims = SYSTEMS.map((system) => {
    const isItsOwn = ({ name }: Item): boolean =>
      layout
        ? system.ownerOf(name) !== undefined
        : systemOf(name) === system && (system.layout !== 'gradescope' || hasMetadata);
    return {
      system,
      named: items.filter((item) => isItsOwn(item) || (system.layout === 'gradescope' && item.name === METADATA)),
    };
  });
  const [claim] = claims
    .filter(({ system }) => !layout || system.layout === layout)
    .sort((a, b) => b.named.length - a.named.length);
  if (!claim || claim.named.length === 0) return undefined;
  const named = new Set(claim.named);
  const rest = items.filter((item) => !named.has(item));
  const strays = layout ? 0 : rest.filter(holdsWork).length;
  if (strays > 0 && strays > claim.named.filter(holdsWork).length) return undefined;
  const entries = await claim.system.entriesOf(claim.named, holdsWork);
  return { layout: claim.system.layout, entries, nobodys: rest.map(({ name }) => name) };
}

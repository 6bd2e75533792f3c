// The JavaScript for a fetch, and for finding the bytes of a load or store. Either may bail out.

import { bailOutIf, budgetLeft, ONE_LOAD, ONE_STORE, type Path } from './path.ts';
import { SIGN } from './shortcuts.ts';
import type { Tracking } from './tracker.ts';

export interface DataAccess {
  readonly pc: number;
  /** The next instruction, if the region has it. */
  readonly next: number | undefined;
  readonly address: string;
  readonly size: number;
  readonly isStore: boolean;
  /** Whether it calls for help when its shortcut fails. */
  readonly isAssisted: boolean;
}

/** Only a cache takes notice. */
export function fetching(pc: number, path: Path, { cacheShape }: Tracking): string[] {
  if (cacheShape === undefined || path.fetchedBlock === (pc & -cacheShape.blockBytes)) return [];
  path.fetchedBlock = pc & -cacheShape.blockBytes;
  return [bailOutIf(`!cacheFetch(${pc})`, pc, path)];
}

/** Leaves the physical address in `p`. */
export function locating(
  { pc, next, address, size, isStore, isAssisted }: DataAccess,
  path: Path,
  tracking: Tracking,
): string[] {
  const { cacheShape, noteFrame, notePage } = tracking;
  const lines = [`a = ${address}; p = a ^ ${isStore ? 'store' : 'load'}[a >>> 12];`];
  const fails = size === 1 ? 'p < 0' : `(p & ${SIGN | (size - 1)}) !== 0`;
  if (isAssisted) {
    lines.push(`if (${fails}) { p = inBurst(a, ${size}, ${isStore}, ${pc}) | 0;`);
    lines.push(
      `if (p < 0) { p = assist(a, ${size}, ${isStore}, ${pc >>> 12}) | 0; ${bailOutIf('p < 0', pc, path)} } }`,
    );
  } else {
    lines.push(bailOutIf(fails, pc, path));
  }
  if (cacheShape?.isSplit === false && next !== undefined && (next & -cacheShape.blockBytes) === path.fetchedBlock) {
    lines.push(bailOutIf(`!cacheDataAndFetch(a, p, ${Number(isStore)}, ${next})`, pc, path));
  } else if (cacheShape) {
    lines.push(bailOutIf(`!cacheData(a, p, ${Number(isStore)})`, pc, path));
    if (!cacheShape.isSplit) path.fetchedBlock = undefined;
  }
  if (noteFrame) lines.push(`noteFrame(p, ${Number(isStore)}, ${budgetLeft(path)});`);
  if (notePage) lines.push(`notePage(a, ${budgetLeft(path)});`);
  path.uncounted += isStore ? ONE_STORE : ONE_LOAD;
  return lines;
}

// Finds the lines that two close answers have in common, to be shown side by side.

import type { Files } from '../../../common/files.ts';
import { lineAt } from '../../../common/text.ts';
import type { Fingerprints } from './fingerprints.ts';
import type { Word } from './shape.ts';

export interface Excerpt {
  readonly path: string;
  readonly firstLine: number;
  readonly lines: readonly string[];
}

export type Passage = readonly [left: Excerpt, right: Excerpt];

interface Side {
  readonly files: Files;
  readonly fingerprints: Fingerprints;
  readonly words: readonly Word[];
}

/** Indexes of words: where it starts on each side, and the last of each. */
interface Match {
  readonly from: readonly [number, number];
  to: readonly [number, number];
}

const MOST_PLACES = 16;
/** Matches with no more than this many words between them are shown as one. */
const LONGEST_GAP = 12;

/** From left to right, the longest match at each place. */
function matchesOf(a: Side, b: Side): Match[] {
  const places = new Map<number, number[]>();
  for (const [at, hash] of b.fingerprints.hashes.entries()) {
    const earlier = places.get(hash) ?? [];
    if (b.fingerprints.spans[at] > 0 && earlier.length < MOST_PLACES) places.set(hash, [...earlier, at]);
  }
  const { hashes, spans } = a.fingerprints;
  const lengthAt = (left: number, right: number): number => {
    let runs = 1;
    while (spans[left + runs] > 0 && hashes[left + runs] === b.fingerprints.hashes[right + runs]) runs++;
    return runs - 1 + spans[left + runs - 1];
  };
  const matches: Match[] = [];
  for (let left = 0; left < hashes.length; left++) {
    // Of equal matches, the one that goes on from the last.
    const next = matches.at(-1)?.to[1] ?? 0;
    const [best] = (places.get(hashes[left]) ?? [])
      .map((right) => ({ right, length: lengthAt(left, right) }))
      .sort((x, y) => y.length - x.length || Math.abs(x.right - next) - Math.abs(y.right - next));
    if (!best) continue;
    const last = [left + best.length - 1, Math.min(best.right + best.length, b.words.length) - 1] as const;
    matches.push({ from: [left, best.right], to: last });
    [left] = last;
  }
  return matches;
}

export function passagesOf(...sides: [Side, Side]): Passage[] {
  const joined: Match[] = [];
  for (const match of matchesOf(...sides)) {
    const previous = joined.at(-1);
    const follows = ({ words }: Side, side: number): boolean => {
      const [end, start] = [previous!.to[side], match.from[side]];
      return start > end && start - end <= LONGEST_GAP + 1 && words[start].path === words[end].path;
    };
    if (previous && sides.every(follows)) previous.to = match.to;
    else joined.push(match);
  }
  const excerptOf = ({ from, to }: Match, side: number): Excerpt => {
    const { files, words } = sides[side];
    const { path } = words[from[side]];
    const [firstLine, lastLine] = [from, to].map((at) => lineAt(files[path], words[at[side]].start));
    return { path, firstLine, lines: files[path].split('\n').slice(firstLine - 1, lastLine) };
  };
  return joined.map((match) => [excerptOf(match, 0), excerptOf(match, 1)]);
}

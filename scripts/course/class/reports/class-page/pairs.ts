// The class's close pairs, each with its matching lines side by side.

import type { Excerpt, Passage } from '../../copies/passages.ts';
import type { Batch } from '../../batch.ts';
import { percent } from '../instructor.ts';
import { type Html, markup } from './html.ts';

/** These keep the page of a large class, or of a long project, to a few megabytes. */
const [MOST_SHOWN, MOST_LINES, LONGEST_LINE] = [100, 300, 300];

interface Pair {
  readonly left: string;
  /** None for the reference. */
  readonly right?: string;
  readonly share: number;
}

/** Each pair once. Where many have the same answer, each is paired with the first of them. */
function pairsIn({ results }: Batch): Pair[] {
  const byName = new Map(results.map((result) => [result.name, result]));
  const firsts = new Map(results.toReversed().map(({ sameGroup, name }) => [sameGroup, name]));
  const isFirst = (name: string): boolean =>
    !byName.get(name)!.sameGroup || firsts.get(byName.get(name)!.sameGroup) === name;
  const pairs = new Map<string, Pair>();
  for (const { name: left, sameGroup, sameAsReference, similar = [] } of results) {
    for (const { name, reference, share } of similar) {
      const isTwin = !reference && sameGroup !== undefined && byName.get(name)!.sameGroup === sameGroup;
      const isTelling = reference || (isFirst(name) && (isTwin ? !sameAsReference : isFirst(left)));
      if (isTelling)
        pairs.set([left, reference ? '' : name].sort().join('\n'), {
          left,
          right: reference ? undefined : name,
          share,
        });
    }
  }
  return [...pairs.values()].sort((a, b) => b.share - a.share);
}

function side(owner: string, { path, firstLine, lines }: Excerpt, most: number): Html {
  const numbered = lines
    .slice(0, most)
    .map(
      (line, index) =>
        markup`<span><i>${String(firstLine + index).padStart(4)}  </i>${line.slice(0, LONGEST_LINE)}</span>`,
    );
  return markup`<div><small>${owner}: ${path}</small><pre>${numbered}</pre></div>`;
}

function sideBySide(left: string, right: string, passages: readonly Passage[]): Html[] {
  const shown: Html[] = [];
  let room = MOST_LINES;
  for (const [a, b] of passages) {
    if (room > 0) shown.push(markup`<div class="passage">${side(left, a, room)}${side(right, b, room)}</div>`);
    room -= Math.max(a.lines.length, b.lines.length);
  }
  return room < 0 ? [...shown, markup`<small>${-room} more lines match.</small>`] : shown;
}

export async function closePairs(batch: Batch): Promise<Html> {
  const rows: Html[] = [];
  for (const [index, { left, right, share }] of pairsIn(batch).entries()) {
    const other = right ?? 'the reference';
    const lines =
      index < MOST_SHOWN
        ? sideBySide(left, other, await batch.passages(left, right))
        : markup`<small>Lines are shown only for the closest ${MOST_SHOWN} pairs. To see the lines of this pair, grade the two submissions alone.</small>`;
    rows.push(
      markup`<details${index === 0 && ' open'}><summary><b>${percent(share)}</b> <bdi>${left}</bdi> and <bdi>${other}</bdi></summary>${lines}</details>`,
    );
  }
  const note =
    rows.length > 0
      ? "The percentage says how much of the shorter answer is in both, apart from the starter's code. A high percentage is a reason to read both answers. It is not proof."
      : 'None.';
  return markup`<section id="pairs"><h2>Close pairs</h2><p><small>${note}</small></p>${rows}</section>`;
}

// `pagelab lab hint`: help that a student asks for, one piece at a time.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { UserError } from '../../common/user-error.ts';
import { readText } from '../../common/node/input-file.ts';
import { writeWhole } from '../../common/node/output-file.ts';
import { readVersionedJson } from './json-file.ts';

export interface Hint {
  readonly topic: string;
  readonly text: string;
}

export const HINTS_FILE = 'hints.md';
export const HINTS_SEEN = '.pagelab/hints-seen.json';

/** In a lab's hints.md, each `## Topic` opens a hint. A topic may have several, the gentlest first. */
export function readHints(labFolder: string): Hint[] {
  const path = join(labFolder, HINTS_FILE);
  const sections = existsSync(path) ? readText(path).split(/^## +/m).slice(1) : [];
  return sections.map((section) => {
    const [topic, ...lines] = section.split('\n');
    return { topic: topic.trim(), text: lines.join('\n').trim() };
  });
}

export interface HintFlags {
  readonly on?: string;
  readonly seen?: boolean;
}

function hintsSeenIn(path: string): number[] {
  const { seen } = existsSync(path) ? (readVersionedJson(path, 1) as { seen?: unknown }) : {};
  return Array.isArray(seen) ? seen : [];
}

/** What to tell the student, whose folder then remembers it. */
export function giveHint(folder: string, hints: readonly Hint[], flags: HintFlags): string {
  if (hints.length === 0) return 'This lab has no hints.';
  const topicsOf = (some: readonly Hint[]): string => [...new Set(some.map(({ topic }) => topic))].join('; ');
  const wanted = hints.filter(({ topic }) => topic.toLowerCase().includes(flags.on?.toLowerCase() ?? ''));
  if (wanted.length === 0) throw new UserError(`there is no hint on ${flags.on}; the topics are: ${topicsOf(hints)}`);

  const path = join(folder, HINTS_SEEN);
  const seen = hintsSeenIn(path);
  const isSeen = (hint: Hint): boolean => seen.includes(hints.indexOf(hint));
  const show = (hint: Hint): string =>
    `Hint ${hints.indexOf(hint) + 1} of ${hints.length}: ${hint.topic}\n\n${hint.text}`;
  if (flags.seen) return wanted.filter(isSeen).map(show).join('\n\n') || 'You have not asked for a hint yet.';

  const next = wanted.find((hint) => !isSeen(hint));
  if (!next) return 'There are no more hints. `pagelab lab hint --seen` shows the earlier ones again.';
  seen.push(hints.indexOf(next));
  writeWhole(path, `${JSON.stringify({ version: 1, seen })}\n`);
  const left = hints.filter((hint) => !isSeen(hint));
  return `${show(next)}\n\n${left.length > 0 ? `More hints are left, and --on WORD chooses a topic. The topics are: ${topicsOf(left)}.` : 'That was the last hint.'}`;
}

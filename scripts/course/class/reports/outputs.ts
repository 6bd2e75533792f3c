// The files that `grade` writes. They are opened first, so that a bad path comes to light before a class is graded.

import { join } from 'node:path';
import { makeFolder } from '../../../common/node/folders.ts';
import { checkOutputs, OutputFile, writeWhole } from '../../../common/node/output-file.ts';
import type { Batch } from '../batch.ts';
import type { Lab } from '../../definition/lab.ts';
import type { Listing } from '../submission/download/list.ts';
import type { Gradebook, GradebookFlags } from '../gradebook/gradebook.ts';
import { junitXml } from './instructor.ts';
import { layoutNotes, letterFor, openQuestions } from './notes.ts';
import { gradescopeResults } from './services.ts';

const KINDS = ['csv', 'junit', 'gradescope', 'gradebook', 'report'] as const;
type Kind = (typeof KINDS)[number];

export type OutputFlags = Partial<Record<Kind | 'feedback', string> & GradebookFlags> & { readonly seed: number };

export const outputPaths = (flags: OutputFlags): string[] =>
  [...KINDS, 'feedback' as const].flatMap((kind) => flags[kind] ?? []);

/** Returns what writes them all, and that returns notes for the instructor. */
export async function openOutputs(
  lab: Lab,
  listing: Listing,
  flags: OutputFlags,
): Promise<(batch: Batch) => Promise<string[]>> {
  const { feedback, roster } = flags;
  const { name, title } = lab.definition;
  const letters = feedback === undefined ? [] : listing.entries.map((entry) => join(feedback, `${entry.name}.txt`));
  const submitted = listing.entries.flatMap(({ items }) => items.flatMap(({ path }) => path ?? []));
  const inputs = [...listing.downloads.map(({ path }) => path), ...submitted, join(lab.folder, 'lab.json')];
  checkOutputs([...KINDS.map((kind) => flags[kind]), ...letters], inputs.concat(roster ?? []));

  let gradebook: Gradebook | undefined;
  if (roster !== undefined) {
    const { Gradebook } = await import('../gradebook/gradebook.ts');
    gradebook = new Gradebook(flags as GradebookFlags, lab.definition, listing.entries);
  }
  if (feedback !== undefined) makeFolder(feedback);
  const files = KINDS.flatMap((kind) => (flags[kind] === undefined ? [] : { kind, file: new OutputFile(flags[kind]) }));

  return async (batch) => {
    const { results } = batch;
    const { bytes, notes = [] } = gradebook?.fill(results) ?? {};
    const [first] = results;
    const contents: Record<Kind, () => Promise<string | Uint8Array>> = {
      csv: async () => (await import('./csv.ts')).marksCsv(results),
      junit: async () => junitXml(name, results),
      gradescope: async () => gradescopeResults(first, first.similar && (await batch.passages(first.name))),
      gradebook: async () => bytes!,
      report: async () => {
        const subtitles = [...layoutNotes(listing), `Graded with the seed ${flags.seed}.`];
        const attention = [...openQuestions(listing, results), ...notes];
        return (await import('./class-page/page.ts')).classPage(
          { title: `${name}: ${title}`, subtitles, attention },
          batch,
        );
      },
    };
    for (const { kind, file } of files) file.write(await contents[kind]());
    for (const { file } of files) file.commit();
    letters.forEach((path, index) => writeWhole(path, letterFor(results[index])));
    return notes;
  };
}

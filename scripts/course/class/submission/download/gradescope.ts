// Gradescope exports a folder submission_NUMBER for each submission, and says whose they are in one YAML file.

import { decodeText } from '../../../../common/decode-text.ts';
import { messageOf, UserError } from '../../../../common/user-error.ts';
import { isFolder, type Item } from '../archives/item.ts';
import { contentsOf, type Entry, groupsOf } from './entry.ts';

export const METADATA = 'submission_metadata.yml';
const MAX_METADATA = 1 << 28;

export const gradescopeOwner = (fileName: string): string | undefined => /^submission_\d+$/.exec(fileName)?.[0];

type Submitter = Partial<Record<':name' | ':sid' | ':email', unknown>>;
type Metadata = Record<string, { ':submitters'?: Submitter[] } | undefined>;

/** Every run's output is in the file too, and would take the parser far more memory than the rest. */
function withoutResults(text: string): string {
  let isLeftOut = false;
  const lines = text.split('\n').filter((line) => {
    if (/^( {2}:|[\w"-])/.test(line)) isLeftOut = /^ {2}:(results|history):/.test(line);
    return !isLeftOut;
  });
  return lines.join('\n');
}

async function readMetadata(file: Item | undefined): Promise<Metadata> {
  if (!file || isFolder(file)) return {};
  const { parse } = await import('yaml');
  try {
    if (file.size > MAX_METADATA)
      throw new RangeError(`the file is larger than the limit of ${MAX_METADATA >> 20} MiB`);
    // In this schema all is text, so that an id keeps its leading zeros.
    return {
      ...parse(withoutResults(decodeText(file.read())), { schema: 'failsafe', logLevel: 'error', prettyErrors: false }),
    };
  } catch (error) {
    throw new UserError(`cannot read ${METADATA}: ${messageOf(error)}`);
  }
}

const textOf = (value: unknown): string | undefined => (typeof value === 'string' && value.trim()) || undefined;
const numberOf = (folder: string): number => Number(folder.slice('submission_'.length));

export async function gradescopeEntries(items: readonly Item[]): Promise<Entry[]> {
  const metadata = await readMetadata(items.find(({ name }) => name === METADATA));
  const folders = [...items.map(({ name }) => name), ...Object.keys(metadata)].filter(gradescopeOwner);
  const entries = [...new Set(folders)]
    .sort((a, b) => numberOf(a) - numberOf(b))
    .flatMap((team): Entry[] => {
      const common = {
        layout: 'gradescope' as const,
        team,
        items: items.filter(({ name }) => name === team).flatMap(contentsOf),
      };
      const submitters = metadata[team]?.[':submitters'];
      if (!Array.isArray(submitters) || submitters.length === 0) {
        return [{ ...common, name: team, warnings: [`${METADATA} does not say who handed in this work`] }];
      }
      return submitters.map((submitter) => {
        const [name, student, email] = [submitter?.[':name'], submitter?.[':sid'], submitter?.[':email']].map(textOf);
        return { ...common, name: name ?? email ?? team, student: student ?? email, email, fullName: name };
      });
    });
  return groupsOf(entries, ({ email, student, name, team }) => email ?? `${name} ${student ?? team}`).map(
    (attempts) => {
      const latest = attempts.at(-1)!;
      const earlier = attempts
        .slice(0, -1)
        .map(({ team }) => `ignored ${team}: the latest attempt counts, which is ${latest.team}`);
      return { ...latest, warnings: [...(latest.warnings ?? []), ...earlier] };
    },
  );
}

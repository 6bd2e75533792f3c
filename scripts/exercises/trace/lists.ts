// The formats with any number of references on a line.

import { Kind } from './batch.ts';
import { fielded } from './fields.ts';
import { type Format, mostly } from './format.ts';
import type { Radix } from './numerals.ts';
import { BadLine, isAccess, kindOf, Processes, quoted, Values } from './values.ts';

const SEPARATORS = /(?:[\s,;|"'()[\]{}“”‘’，、→]|-+>|(?<=[\p{L}\p{N}])[-–](?=[\p{L}\p{N}])|\s[-–]\s|\.\s*$)+/u;

export const wordsOf = (line: string): string[] =>
  line
    .replace(/ [-–] /g, ' ')
    .split(SEPARATORS)
    .filter(Boolean);

/** What joins the items of a list in a sentence. */
export const isJoiner = (word: string): boolean => /^(?:and|then|&)$/i.test(word);

/** `A B:w C`, or with processes `1:A 2:B:w`. With `isProse`, "and" is no page. */
export function list(sample: readonly string[], radix: Radix | undefined, isProse: boolean): Format {
  const joiners = new Set<string>();
  const isItem = (word: string): boolean => !(isProse && isJoiner(word));
  const items = sample
    .flatMap(wordsOf)
    .filter(isItem)
    .map((word) => word.split(':'));
  const hasProcesses =
    items.every(({ length }) => length > 1) && mostly(items, (parts) => parts.length > 2 || !isAccess(parts[1]));
  const processes = hasProcesses ? new Processes() : undefined;
  const values = Values.like(
    items.map((parts) => parts[hasProcesses ? 1 : 0]),
    radix,
  );
  return {
    layout: processes ? 'a list of PROCESS:REFERENCE' : 'a list',
    values,
    processes,
    isPlainList: values.radix === 10 && !processes,
    ignored: () => [...joiners].map((word) => `the word ${quoted(word)}`),
    readLine(line, batch) {
      for (let word of wordsOf(line)) {
        if (!isItem(word)) {
          joiners.add(word);
          continue;
        }
        if (processes) {
          const end = word.indexOf(':');
          if (end < 0) throw new BadLine(`${quoted(word)} names no process, as the other references do`);
          batch.process = processes.read(word.slice(0, end));
          word = word.slice(end + 1);
        }
        const colon = word.indexOf(':');
        if (colon < 0) batch.add(values.read(word), Kind.LOAD);
        else batch.add(values.read(word.slice(0, colon)), kindOf(word.slice(colon + 1)));
      }
    },
  };
}

/** `ABCABD` or `701203`. */
export function characters(): Format {
  const values = new Values(undefined);
  return {
    layout: 'one page for each character',
    values,
    readLine(line, batch) {
      for (const character of wordsOf(line).join('')) batch.add(values.read(character), Kind.LOAD);
    },
  };
}

/** The ways to write an access beside each reference: `R 1` or `R:1`, `1 R`, `R1` and `1R`. Each cuts a word into fields. */
const MARKINGS: readonly { isFirst: boolean; cut: (word: string) => string[] }[] = [
  { isFirst: true, cut: (word) => word.split(':').filter(Boolean) },
  { isFirst: false, cut: (word) => [word] },
  { isFirst: true, cut: (word) => [word.slice(0, 1), word.slice(1)] },
  { isFirst: false, cut: (word) => [word.slice(0, -1), word.slice(-1)] },
];

/** How most of `words` are marked, if they are, with their accesses and their references. */
export function markingOf(words: readonly string[]): ((typeof MARKINGS)[number] & { pairs: string[][] }) | undefined {
  for (const marking of MARKINGS) {
    const fields = words.flatMap(marking.cut);
    const pairs = fields.flatMap((field, i) => (i % 2 === 0 ? [[field, fields[i + 1] ?? '']] : []));
    if (!marking.isFirst) for (const pair of pairs) pair.reverse();
    const fit = pairs.filter(([access, reference]) => isAccess(access) && reference !== '' && !isAccess(reference));
    if (fit.length >= 0.75 * pairs.length) return { ...marking, pairs: fit };
  }
  return undefined;
}

/** `R1 W2`, `1r 2w` or `(1, R) (2, W)`. */
export function marked(sample: readonly string[], radix: Radix | undefined): Format {
  const marking = markingOf(sample.flatMap(wordsOf));
  if (!marking) throw new BadLine('the references are not marked with their accesses, as in R1 W2');
  const split = (line: string): string[] => wordsOf(line).flatMap(marking.cut);
  return fielded(
    {
      layout: 'a list with an access on each reference',
      fields: marking.isFirst ? ['access', 'reference'] : ['reference', 'access'],
      expected: 'a reference with its access',
      repeats: true,
      radix,
      split,
    },
    sample.map(split),
  );
}

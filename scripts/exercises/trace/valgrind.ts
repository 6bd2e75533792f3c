// Unless it is given a --log-file, Valgrind's lackey writes its lines among those that the program itself prints.

import { type Format, mostly } from './format.ts';
import type { Sample } from './lines.ts';
import { BadLine, quoted } from './values.ts';

const RECORD = /^\s*[ILSM]\s+\w+(?:,\d|\s*$)/;
/** The program's output need not end its line. */
const HIDDEN_RECORD = /(?:I {2}| [LSM] )[\da-f]{8,},\d/;
const ADVICE = "; to keep the program's own output out of a trace, give Valgrind --log-file=FILE";

/** Whether `text` has both Valgrind's own messages and lackey's lines. */
export const isValgrindOutput = (text: string): boolean =>
  /^==\d+==/m.test(text) && /^(?:I {2}| [LSM] )[\da-f]+,\d/m.test(text);

/** Without Valgrind's messages as a sign, a stray line among lackey's may be damage, and so is an error. */
export function blamingOutput({ lines }: Sample, format: Format): Format {
  if (!mostly(lines, (line) => RECORD.test(line) && line.includes(','))) return format;
  return {
    ...format,
    readLine(line, batch) {
      try {
        format.readLine(line, batch);
      } catch (error) {
        throw RECORD.test(line) ? error : new BadLine(`${quoted(line)} is not an access${ADVICE}`);
      }
    },
  };
}

export function withoutOutput(sample: Sample, formatOf: (sample: Sample) => Format): Format {
  const isKept = (_: unknown, at: number): boolean => RECORD.test(sample.lines[at]);
  const format = formatOf({ lines: sample.lines.filter(isKept), numbers: sample.numbers.filter(isKept) });
  let skipped = 0;
  return {
    ...format,
    ignored: () => [
      ...(format.ignored?.() ?? []),
      ...(skipped > 0 ? [`${skipped} line${skipped === 1 ? '' : 's'} of the program's own output`] : []),
    ],
    readLine(line, batch) {
      if (RECORD.test(line)) format.readLine(line, batch);
      else if (HIDDEN_RECORD.test(line)) throw new BadLine(`${quoted(line)} has text before its access${ADVICE}`);
      else skipped++;
    },
  };
}

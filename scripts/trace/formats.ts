// The layouts that traces come in. Each reads one line, from which comments and outer spaces have been taken.

import { type Batch, Kind } from './batch.ts';
import { BadLine, kindOf, type Notation, quoted, Values } from './values.ts';

export interface Format {
  /** Such as "a list". */
  readonly layout: string;
  readonly values: Values;
  /** What the numbers are, if the format settles that. */
  readonly unit?: 'address' | 'page';
  /** How many lines at the start, blank ones and comments apart, hold no references. */
  readonly headerLines?: number;
  /** Whether lines of bare digits and separators mean what `readPlainNumbers` takes them to. */
  readonly isPlainList?: boolean;
  readonly isRecorded?: boolean;
  readLine(line: string, batch: Batch): void;
}

const SEPARATORS = /(?:[\s,;|"'()[\]{}“”‘’，、→]|-+>|(?<=[\p{L}\p{N}])[-–](?=[\p{L}\p{N}])|\s[-–]\s|\.$)+/u;
const LONGEST_RUN = 1 << 24;
const LARGEST_ACCESS = 0xffff;

export const wordsOf = (line: string): string[] =>
  line
    .replace(/ [-–] /g, ' ')
    .split(SEPARATORS)
    .filter(Boolean);
export const fieldsOf = (line: string): string[] => line.split(/[\s,;]+/).filter(Boolean);

export function expectFields(fields: readonly string[], least: number, most: number, shape: string): void {
  if (fields.length < least || fields.length > most) {
    throw new BadLine(`expected ${shape}, but found ${quoted(fields.join(' '))}`);
  }
}

export function countIn(word: string, most: number, what: string): number {
  if (/^\d+$/.test(word) && Number(word) <= most) return Number(word);
  throw new BadLine(`${quoted(word)} is not ${what} from 0 to ${most}`);
}

/** `A B:w C`: any number of references on a line. */
export function list(notation: Notation): Format {
  const values = new Values(notation);
  return {
    layout: 'a list',
    values,
    isPlainList: notation === 'decimal',
    readLine(line, batch) {
      for (const word of wordsOf(line)) {
        const colon = word.indexOf(':');
        if (colon < 0) batch.add(values.read(word), Kind.LOAD);
        else batch.add(values.read(word.slice(0, colon)), kindOf(word.slice(colon + 1)));
      }
    },
  };
}

/** `ABCABD` or `701203`. */
export function characters(): Format {
  const values = new Values('names');
  return {
    layout: 'one page for each character',
    values,
    readLine(line, batch) {
      for (const character of wordsOf(line).join('')) batch.add(values.read(character), Kind.LOAD);
    },
  };
}

/** `0041f7a0 R`. */
export function accessLast(notation: Notation): Format {
  const values = new Values(notation);
  return {
    layout: 'lines of a reference and R or W',
    values,
    readLine(line, batch) {
      const fields = fieldsOf(line);
      expectFields(fields, 2, 2, 'a reference and R or W');
      batch.add(values.read(fields[0]), kindOf(fields[1]));
    },
  };
}

/** `L 10,4` from Valgrind's lackey, `s 0x1fffff78 1` or `W 12`. Only a number after a comma is a size. */
export function accessFirst(notation: Notation): Format {
  const values = new Values(notation);
  return {
    layout: 'lines of an access and a reference',
    values,
    readLine(line, batch) {
      const fields = fieldsOf(line);
      expectFields(fields, 2, 3, 'an access and a reference');
      const [access, reference, extra] = fields;
      if (extra !== undefined) countIn(extra, Number.MAX_SAFE_INTEGER, 'a number');
      const size = extra !== undefined && line.includes(',') ? countIn(extra, LARGEST_ACCESS, 'a size') : 1;
      batch.add(values.read(reference), kindOf(access), size);
    },
  };
}

/** `0x401a2c: W 0x7ffd3c58`, from Pin's pinatrace. The first address is the instruction's. */
export function pin(): Format {
  const values = new Values('hex');
  return {
    layout: 'a Pin trace',
    values,
    readLine(line, batch) {
      const fields = fieldsOf(line);
      expectFields(fields, 3, 3, "an instruction's address, R or W, and an address");
      batch.add(values.read(fields[2]), kindOf(fields[1]));
    },
  };
}

const DINERO_KINDS = [Kind.LOAD, Kind.STORE, Kind.FETCH];

/** `2 408ed4`. */
export function dinero(): Format {
  const values = new Values('hex');
  return {
    layout: 'a Dinero trace',
    values,
    readLine(line, batch) {
      const fields = fieldsOf(line);
      expectFields(fields, 2, 3, '0, 1 or 2 and an address');
      batch.add(values.read(fields[1]), DINERO_KINDS[countIn(fields[0], 2, 'an access')]);
    },
  };
}

/** `230027 8 0 0`, from the ARC paper: the first page, a count of pages, and two fields that do not matter. */
export function runs(): Format {
  const values = new Values('decimal');
  return {
    layout: 'runs (first page, count, two ignored fields)',
    values,
    unit: 'page',
    readLine(line, batch) {
      const fields = fieldsOf(line);
      expectFields(fields, 4, 4, 'a first page, a count and two more fields');
      const first = countIn(fields[0], 2 ** 52, 'a page');
      const count = countIn(fields[1], LONGEST_RUN, 'a count');
      for (let page = first; page < first + count; page++) batch.add(page, Kind.LOAD);
    },
  };
}

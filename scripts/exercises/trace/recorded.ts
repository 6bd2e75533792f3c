// pagelab's own format, which `pagelab run --record` writes. ../sim/README.md describes it.

import { Kind } from './batch.ts';
import { countIn, expectFields, fieldsOf, type Format } from './format.ts';
import { BadLine, Processes, quoted, Values } from './values.ts';

export const MAGIC = 'pagelab-trace';
export const VERSION = 1;
export const MOST_REPEATS = 1 << 24;

const REFERENCES: Readonly<Record<string, Kind>> = {
  I: Kind.FETCH,
  L: Kind.LOAD,
  S: Kind.STORE,
  l: Kind.LOAD,
  s: Kind.STORE,
  r: Kind.FILE_READ,
  w: Kind.FILE_WRITE,
};

const idIn = (word: string): number => countIn(word, Number.MAX_SAFE_INTEGER, 'an id');

export function recorded(): Format {
  const values = new Values(16);
  const processes = new Processes(Infinity);
  return {
    layout: 'a recorded run',
    values,
    unit: 'address',
    processes,
    isRecorded: true,
    freesPages: true,
    readLine(line, batch) {
      const fields = fieldsOf(line);
      const [letter] = fields;
      if (Object.hasOwn(REFERENCES, letter)) {
        expectFields(fields, 3, 4, `${letter}, an address, a page id and perhaps a count`);
        const [address, page] = [values.read(fields[1]), idIn(fields[2])];
        const repeats = fields.length === 4 ? countIn(fields[3], MOST_REPEATS, 'a count') : 1;
        for (let i = 0; i < repeats; i++) batch.add(address, REFERENCES[letter], page);
      } else if (letter === 'X' || letter === 'F' || letter === 'P') {
        expectFields(fields, 2, 2, `${letter} and an id`);
        const id = idIn(fields[1]);
        if (letter === 'P') batch.process = processes.read(fields[1]);
        else batch.add(0, letter === 'X' ? Kind.FAULT : Kind.FREE, id);
      } else if (letter !== MAGIC) {
        throw new BadLine(`${quoted(line)} is not a record of a run`);
      } else if (fields[1] !== String(VERSION)) {
        throw new BadLine(`this pagelab reads version ${VERSION} of its traces, not ${quoted(fields[1] ?? '')}`);
      }
    },
  };
}

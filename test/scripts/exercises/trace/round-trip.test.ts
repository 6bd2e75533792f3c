// Random references, written in every format, are read back as they were or met with a question.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isWrite } from '../../../../scripts/exercises/trace/batch.ts';
import { typedTrace } from '../../../../scripts/exercises/trace/trace.ts';

const RUNS = Number(process.env.PAGELAB_SEEDS ?? 30);
const PAGE = 4096;

/** Each way to write a reference: its text, the radix that the user would give, and the bytes in one of its units. */
const NOTATIONS = {
  pages: [({ page }) => String(page), 10, 1],
  names: [({ page }) => 'ABCDEFGHJKNO'[page], undefined, 1],
  decimal: [({ address }) => String(address), 10, PAGE],
  prefixed: [({ address }) => `0x${address.toString(16)}`, 16, PAGE],
  padded: [({ address }) => address.toString(16).padStart(8, '0'), 16, PAGE],
  binary: [({ address }) => address.toString(2).padStart(20, '0'), 2, PAGE],
};
const ANY = Object.keys(NOTATIONS);
const NUMBERS = ANY.filter((name) => name !== 'names');
const HEX = ['prefixed', 'padded'];

const lines =
  (line, head = '') =>
  (references) =>
    head + references.map((each) => `${line(each)}\n`).join('');
const items = (item, separator) => (references) => references.map(item).join(separator);
const switching = (line, toProcess) => lines((each) => (each.switches ? `${toProcess(each.pid)}\n` : '') + line(each));

/** What a format holds beside the pages, its notations, how it is written, and the answer to any question about it. */
// prettier-ignore
const FORMATS = {
  'a column': ['', ANY, lines(({ at }) => at), { format: 'list' }],
  'a sentence': ['', ANY, (all) => `${items(({ at }) => at, ', ')(all).replace(/, (?=\w+$)/, ', and ')}.`, {}],
  'a count first': ['', ANY, (all) => `3\n${items(({ at }) => at, ' ')(all)}`, { lines: [2, 2], format: 'list' }],
  'marked writes': ['w', ANY, items(({ at, writes }) => at + (writes ? ':w' : ''), ' '), { format: 'list' }],
  'prefixes': ['w', ['pages', 'decimal', 'prefixed'], items(({ at, op }) => op + at, ' '), { format: 'marked' }],
  'pairs': ['w', NUMBERS, items(({ at, op }) => `(${at}, ${op})`, ', '), { fields: 'REF,access' }],
  'access last': ['w', ANY, lines(({ at, op }) => `${at} ${op}`), { format: 'access-last' }],
  'access first': ['w', ANY, lines(({ at, op }) => `${op} ${at}`), { format: 'access-first' }],
  'lackey': ['w', ['padded'], lines(({ at, writes }) => ` ${writes ? 'S' : 'L'} ${at},4\nsome output`, '==1== Lackey\n'), {}],
  'Dinero': ['w', HEX, lines(({ at, writes }) => `${+writes} ${at}`), { format: 'dinero' }],
  'Pin': ['w', ['prefixed'], lines(({ at, op }) => `0x400523: ${op} ${at}`), {}],
  'runs': ['', ['pages'], lines(({ at, time }) => `${at} 1 0 ${time}`), { format: 'runs' }],
  'a time first': ['w', NUMBERS, lines(({ at, op, time }) => `${time} ${at} ${op}`), { fields: 'skip,REF,access' }],
  'a size last': ['w', NUMBERS, lines(({ at, op, pid }) => `${op} ${at} ${2 ** (pid % 4)}`), { fields: 'access,REF,skip' }],
  'a sheet': ['wp', ANY, lines(({ at, op, pid, time }) => `${time},${pid},"a, ""b""\nc",${at},"${op}"`, 'time,PID,note,ref,op\n'), {}],
  'a process first': ['wp', ANY, lines(({ at, op, pid }) => `${pid} ${at} ${op}`), { fields: 'pid,REF,access' }],
  'a process and an access first': ['wp', ANY, lines(({ at, op, pid }) => `P${pid},${op},${at}`), { fields: 'pid,access,REF' }],
  'a process in the middle': ['wp', NUMBERS, lines(({ at, op, pid }) => `${op} ${pid} ${at}`), { fields: 'access,pid,REF' }],
  'a process last': ['wp', NUMBERS, lines(({ at, op, pid }) => `${op} ${at} ${pid}`), { fields: 'access,REF,pid' }],
  'a process and no access': ['p', NUMBERS, lines(({ at, pid }) => `${pid} ${at}`), { fields: 'pid,REF' }],
  'processes in a list': ['wp', ANY, items(({ at, op, pid }) => `${pid}:${at}:${op}`, ' '), { format: 'list' }],
  'short switch lines': ['wp', ANY, switching(({ at, op }) => `${op} ${at}`, (pid) => `c ${pid}`), { format: 'access-first' }],
  'long switch lines': ['p', ANY, switching(({ at }) => at, (pid) => `Process ${pid}:`), { format: 'list' }],
};

const referenceLists = fc
  .tuple(
    fc.array(fc.tuple(fc.nat(3), fc.nat(11), fc.nat(PAGE - 1), fc.boolean()), { minLength: 3, maxLength: 90 }),
    fc.constantFrom(1, 100, 4321),
  )
  .map(([all, firstPid]) =>
    all.map(([process, page, offset, writes], time) => ({
      ...{ pid: firstPid + process, switches: process !== all[time - 1]?.[0], time: time + 1 },
      ...{ page, address: (page + 1) * PAGE + offset, writes, op: writes ? 'W' : 'R' },
    })),
  );

/** All that a simulation depends on: which references are to the same page, and which of them write. */
function essence(references) {
  const keys = references.map(({ pid, page }) => `${pid} ${page}`);
  return references.map(({ writes }, at) => `${keys.indexOf(keys[at])}${writes ? 'w' : ''}`).join(' ');
}

async function readBack(text, unit, options) {
  const trace = await typedTrace(text, 'trace', { addresses: unit > 1, ...options });
  const found = [];
  await trace.read(({ length, values, kinds, processes }) => {
    for (let i = 0; i < length; i++) {
      found.push({ pid: processes[i], page: Math.floor(values[i] / unit), writes: isWrite(kinds[i]) });
    }
  });
  return essence(found);
}

test.each(Object.keys(FORMATS))('%s', async (name) => {
  const [holds, notations, write, { fields, ...flags }] = FORMATS[name];
  const roundTrip = async (references, notation) => {
    const [textOf, radix, unit] = NOTATIONS[notation];
    const text = write(references.map((each) => ({ ...each, at: textOf(each) })));
    const expected = essence(
      references.map(({ pid, page, writes }) => ({
        pid: holds.includes('p') && pid,
        page,
        writes: holds.includes('w') && writes,
      })),
    );
    const answer = { ...flags, radix, fields: fields?.replace('REF', unit > 1 ? 'address' : 'page').split(',') };
    expect(await readBack(text, unit, answer), text).toBe(expected);
    const unaided = await readBack(text, unit, {}).catch(({ message }) =>
      /\?.* --/.test(message) ? expected : message,
    );
    expect(unaided, text).toBe(expected);
  };
  await fc.assert(fc.asyncProperty(referenceLists, fc.constantFrom(...notations), roundTrip), {
    seed: 17,
    numRuns: RUNS,
  });
});

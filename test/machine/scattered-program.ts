// Random programs of functions that call each other, whose pieces lie on several pages and across their edges.

import { randomStream } from '../../machine/random.ts';
import * as asm from './instructions.ts';

const { add, addi, andi, jal, jalr, li, lw, sw, sizeOf } = asm;
const [RA, SP, ROUND, DEPTH, STATE, SUM, RECORD, AT, FACTOR, DATA, SPREAD] = [1, 2, 4, 9, 10, 11, 12, 13, 14, 15, 16];
const TIMES = 5;
const CODE_BYTES = 0x6000;
const DATA_BYTES = 0xa000;
const FUNCTIONS = 4;
const RETURN = jalr(0, RA, 0);

export function scatteredProgram(seed, { base = 0x10000 } = {}) {
  const random = randomStream(seed, 'kernel');
  const pick = (choices) => choices[random(choices.length)];
  const image = new Uint8Array(CODE_BYTES + DATA_BYTES).map((_, at) => (at < CODE_BYTES ? 0 : at * 7));
  const places = [1, 2, 3, 4].map((page) => page * 0x1000 - 2 * random(40));
  for (let page = 0; page < 5; page++) places.push(page * 0x1000 + 0x400, page * 0x1000 + 0x800);
  const anywhere = () => places.splice(random(Math.min(places.length, 6)), 1)[0];

  /** A part is code, or a function from its offset to code. */
  function put(offset, ...parts) {
    let at = offset;
    for (const part of parts) {
      const code = typeof part === 'function' ? part(at) : part;
      image.set(asm.bytesOf(...code), at);
      at += sizeOf(code);
    }
    return offset;
  }
  const jump = (to, link) => (at) => jal(link, to - at);
  const unless = (register, body) => [...asm.branch(1, register, 0, sizeOf(body) + 4), ...body];

  const shuffle = [...asm.rType(0x33, 0, 1, STATE, STATE, FACTOR), ...addi(STATE, STATE, 1)];
  const touch = (from, by, size = pick([0, 1, 2, 2])) =>
    random(3)
      ? [...asm.load(size, AT, from, by), ...add(SUM, SUM, AT)]
      : [...addi(SUM, SUM, 3), ...asm.store(size, SUM, from, by)];
  const afar = () =>
    [shuffle, asm.rType(0x33, 7, 1, AT, STATE, SPREAD), andi(AT, AT, -4), add(AT, AT, DATA), touch(AT, 0)].flat();
  const works = [
    () => shuffle,
    () => touch(RECORD, 4 * random(12)),
    () => [...touch(RECORD, 0, 2), ...touch(RECORD, 4 * random(12), 2)],
    () => touch(SP, 8 + 4 * random(8), 2),
    () => [...touch(SP, 8, 2), ...afar(), ...touch(SP, 12, 2)],
    () => asm.loop(TIMES, 3, [...touch(RECORD, 0, 2), ...afar(), ...touch(RECORD, 4, 2)]),
  ];
  const work = () => Array.from({ length: 1 + random(4) }, () => pick(works)()).flat();

  // Its first instruction lies on two pages, and the program keeps rewriting the second half.
  const rewritten = put(0x4ffe, addi(SUM, SUM, 1), work(), RETURN);
  const callees = [rewritten];
  const calls = [
    () => [jump(pick(callees), RA)],
    // Through a pointer, to one function in some rounds and to another in the rest.
    () => [
      li(RA, base + pick(callees)),
      andi(AT, ROUND, pick([1, 16])),
      unless(AT, li(RA, base + pick(callees))),
      jalr(RA, RA, 0),
    ],
  ];
  const [enter, leave] = [
    [...addi(SP, SP, -44), ...sw(RA, SP, 0), ...sw(SUM, SP, 4)],
    [...lw(AT, SP, 4), ...add(SUM, SUM, AT), ...lw(RA, SP, 0), ...addi(SP, SP, 44), ...RETURN],
  ];
  for (let made = 0; made < FUNCTIONS; made++) {
    const end = put(anywhere(), work(), ...pick(calls)(), work(), leave);
    const aside = put(anywhere(), work(), ...(random(2) ? pick(calls)() : []), jump(end, 0));
    const toAside = random(2)
      ? [asm.bnez(AT, 8), jump(aside, 0)]
      : [unless(AT, [...li(AT, base + aside), ...jalr(0, AT, 0)])];
    callees.push(put(anywhere(), enter, work(), andi(AT, ROUND, pick([1, 3, 16, 32])), ...toAside, jump(end, 0)));
  }
  const recursive = anywhere();
  put(recursive, enter, addi(DEPTH, DEPTH, -1), asm.branch(0, DEPTH, 0, 8), jump(recursive, RA), leave);

  const data = base + CODE_BYTES;
  const setUp = [li(SP, data + 0x9000 + 4 * random(60)), li(DATA, data), li(RECORD, data + 0xc00), li(ROUND, 47)];
  const start = put(0x5100, ...setUp, li(FACTOR, 69069), li(SPREAD, pick([0x1fff, 0x6fff, 0x6fff])), jump(0x5200, 0));
  put(
    0x5200,
    ...callees.map((callee) => jump(callee, RA)),
    addi(RECORD, RECORD, pick([0, 28, 28, 500])),
    andi(AT, ROUND, 15),
    unless(AT, [...li(AT, base + rewritten), ...asm.store(0, ROUND, AT, 3)]),
    asm.andi(AT, ROUND, 7),
    li(DEPTH, pick([3, 70])),
    asm.bnez(AT, 8),
    jump(recursive, RA),
    addi(ROUND, ROUND, -1),
    asm.branch(0, ROUND, 0, 8),
    jump(0x5200, 0),
    ...[sw(SUM, DATA, 0), li(10, 1), li(11, data), li(12, DATA_BYTES), li(17, 64), asm.ECALL, li(17, 94), asm.ECALL],
  );
  return { base, entry: base + start, image };
}

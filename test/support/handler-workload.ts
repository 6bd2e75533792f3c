// Seeded random steps for test/programs/linux/handler-steps.c, whose SIGSEGV handler maps, protects and jumps out.
// A plain model of memory gives each load its value, and each access the faults that it must take.

import { compiled } from './linux.ts';
import { fixture } from './programs.ts';
import { seeded } from './seeded.ts';

const [END, MAP, UNMAP, PROTECT, MOVE, LOAD, STORE, OTHER_STACK, ALARM, FORK] = Array(10).keys();
const [MEND, MEND_AND_PROTECT, JUMP] = Array(3).keys();
const [MAPERR, ACCERR] = [1, 2];
const WINDOW = 24;
const FILLING = 0x5eed;

// A mapping is { bytes, shared, rights }. Processes run side by side, so in shared pages each keeps to its own word.
const fresh = (rights: number, shared = false) => ({ bytes: Buffer.alloc(4096), shared, rights });

function stepsOf(random, space, length: number, family: { size: number }) {
  const column = 8 + 4 * family.size++;
  const steps: number[][] = [];
  const emit = (kind, { page = 0, size = 0, value = 0, reaction = 0, other = 0, faults = 0 }) =>
    steps.push([kind, page, size, value, reaction, other, faults]);
  const range = () => {
    const page = random.below(WINDOW);
    const size = 1 + random.below(Math.min(6, WINDOW - page));
    return { page, size, pages: Array.from({ length: size }, (_, i) => page + i) };
  };

  function access(kind: number) {
    const page = random.below(WINDOW - 1);
    const straddles = random.chance(0.25) && !space[page]?.shared && !space[page + 1]?.shared;
    const size = straddles ? 4094 : space[page]?.shared ? column : random.pick([0, 4, 8, column, 4092]);
    const touched = straddles ? [page, page + 1] : [page];
    const barred = touched.filter((each) => !(space[each]?.rights >= (kind === STORE ? 3 : 1)));
    const other = space.findIndex((mapping, each) => mapping && !touched.includes(each) && random.chance(0.3));
    // Which of two barred pages faults first is the hardware's choice, so both are mended.
    const reaction = random.pick([MEND, other < 0 ? MEND : MEND_AND_PROTECT, barred.length === 1 ? JUMP : MEND]);
    const faults = barred.reduce((sum, each) => sum + 4 * each + (space[each] ? ACCERR : MAPERR), 0);
    let value = random.word();
    if (reaction !== JUMP) {
      for (const each of barred) {
        if (!space[each]) (space[each] = fresh(3)).bytes.writeInt32LE(FILLING, 4);
        space[each].rights = 3;
        if (reaction === MEND_AND_PROTECT) space[other].rights = 0;
      }
      const bytes = Buffer.concat(touched.map((each) => space[each].bytes));
      if (kind === STORE) bytes.writeInt32LE(value, size);
      touched.forEach((each, index) => bytes.copy(space[each].bytes, 0, 4096 * index, 4096 * (index + 1)));
      value = bytes.readInt32LE(size);
    }
    emit(kind, { page, size, value, reaction, other, faults });
  }

  const actions = {
    load: () => access(LOAD),
    store: () => access(STORE),
    map() {
      const [{ page, size, pages }, value, shared] = [range(), random.pick([0, 1, 3]), random.chance(0.3)];
      for (const each of pages) space[each] = fresh(value, shared);
      emit(MAP, { page, size, value, other: Number(shared) });
    },
    unmap() {
      const page = random.below(WINDOW);
      space[page] = undefined;
      emit(UNMAP, { page, size: 1 });
    },
    protect() {
      const [{ page, size, pages }, value] = [range(), random.pick([0, 1, 1, 3])];
      if (!pages.every((each) => space[each])) return;
      for (const each of pages) space[each].rights = value;
      emit(PROTECT, { page, size, value });
    },
    move() {
      const [page, other] = [random.below(WINDOW), random.below(WINDOW)];
      if (!space[page] || page === other) return;
      [space[page], space[other]] = [undefined, space[page]];
      emit(MOVE, { page, size: 1, other });
    },
    otherStack: () => emit(OTHER_STACK, { value: random.pick([0, 16, 3600]), other: random.below(2) }),
    alarm: () => emit(ALARM, { value: random.pick([1, 20, 3000, 50_000]) }),
    fork() {
      if (family.size === 6) return;
      const copies = space.map((mapping) => mapping && { ...mapping, bytes: Buffer.from(mapping.bytes) });
      const child = stepsOf(random, copies, Math.ceil(length / 2), family);
      emit(FORK, { size: child.length });
      steps.push(...child);
    },
  };
  const weights = { load: 10, store: 10, map: 2, unmap: 1, protect: 3, move: 2, otherStack: 1, alarm: 2, fork: 1 };
  const menu = Object.entries(weights).flatMap(([name, weight]) => Array(weight).fill(actions[name]));
  for (let step = 0; step < length; step++) random.pick(menu)();
  emit(END, {});
  return steps;
}

export const handlerSteps = (seed: number, length = 60) =>
  new Uint8Array(
    Int32Array.from(stepsOf(seeded(seed), Array(WINDOW).fill(undefined), length, { size: 0 }).flat()).buffer,
  );

export const stepper = compiled('handler-steps', fixture('linux/handler-steps.c'));

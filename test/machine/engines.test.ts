import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseCacheSpec } from '../../machine/cache/spec.ts';
import { Pte, makeEntry } from '../../machine/hardware.ts';
import * as asm from './instructions.ts';
import { randomProgram } from './random-program.ts';
import { scatteredProgram } from './scattered-program.ts';
import { EVERYTHING, runImage, smallMachine } from './tiny-kernel.ts';

const RUNS = Number(process.env.PAGELAB_RUNS ?? 36);

const tlbs = fc
  .record({
    shape: fc.constantFrom(
      [0, 0, 'hardware'],
      [1, 0, 'hardware'],
      [2, 1, 'hardware'],
      [3, 0, 'hardware'],
      [6, 0, 'hardware'],
      [8, 2, 'hardware'],
      [64, 0, 'hardware'],
      [5, 0, 'software'],
      [6, 3, 'software'],
    ),
    replacement: fc.constantFrom('fifo', 'random', 'lru'),
    secondLevel: fc.constantFrom(0, 0, 6),
  })
  .map(({ shape: [entries, ways, refill], ...rest }) => ({ entries, ways, refill, ...rest }));

const CACHES = [
  '256:block=16',
  '1k:ways=2:split,4k:ways=4:policy=random,memory=7',
  '512:ways=full:block=8:policy=fifo:write=through:hit=2',
  '512:ways=2:allocate=no:block=2,memory=3',
  '16k:ways=2:index=vipt:synonyms=search',
  '1k:ways=4:index=vivt:split,memory=20',
  '512:index=vivt:block=16,memory=5',
];
const caches = fc.option(fc.constantFrom(...CACHES).map(parseCacheSpec), { nil: undefined, freq: 2 });

const setups = fc.record({
  program: fc.constantFrom(randomProgram, scatteredProgram),
  mostFrames: fc.constantFrom(0, 0, 4, 7, Infinity),
  isTracked: fc.constantFrom(false, false, true),
  seed: fc.noBias(fc.nat()),
  base: fc.constantFrom(0x10000, 0x7fffe000, 0xc03ff000),
  quantum: fc.constantFrom(Infinity, 777, 5000, 20_001),
  options: fc.record({
    frames: fc.constantFrom(4, 9, 32, 32),
    translateAfter: fc.constantFrom(1, 2, 7),
    tlb: tlbs,
    cache: caches,
    hasUseBit: fc.boolean(),
    hasDirtyBit: fc.boolean(),
    costs: fc.record({ instruction: fc.constantFrom(1, 3) }),
    inject: fc.record({ spuriousInterruptEvery: fc.constantFrom(0, 0, 900) }),
  }),
});

/** All that an engine can affect but memory. With `mostFrames`, that includes the sums of references. */
function recorder({ machine }, mostFrames) {
  const sums = [];
  if (mostFrames) machine.observeUses((uses) => sums.push(uses.map(Object.values).join(' ')), mostFrames);
  return (traps) => ({
    traps: traps.join('\n'),
    counters: machine.counters(),
    tlb: machine.inspect.tlbEntries(),
    caches: JSON.stringify(machine.inspect.caches()),
    sums: sums.join('\n'),
  });
}

function outcome({ program, seed, base, quantum, options, mostFrames, isTracked }, engine, prepare = () => {}) {
  const rig = smallMachine({ ...options, seed, engine });
  const stateAfter = recorder(rig, mostFrames);
  if (isTracked) rig.mmu.countReferences(() => {});
  prepare(rig.machine);
  const traps = runImage(rig, program(seed, { base }), { quantum });
  const { machine, output } = rig;
  const state = stateAfter(traps);
  return { machine, state: { ...state, output: Buffer.concat(output).toString('base64') } };
}

test('both engines agree on every trap, counter and byte of random programs', () => {
  let regions = 0;
  const agree = (setup) => {
    const [translated, interpreted] = [outcome(setup, 'translate'), outcome(setup, 'interpret')];
    expect(interpreted.state.counters.traps['system-call']).toBe(2);
    expect(translated.state).toEqual(interpreted.state);
    regions += translated.machine.regionsTranslated;
  };
  fc.assert(fc.property(setups, agree), { seed: 1, numRuns: RUNS, endOnFailure: true });
  expect(regions).toBeGreaterThan(2 * RUNS);
});

test('both engines agree on the loads that synonyms make stale, and on what a VIVT cache asks of the TLB', () => {
  const specs = [
    '64k:index=vipt',
    '32k:ways=2:index=vivt:write=through',
    '64k:index=vivt:split',
    '16k:index=vivt:block=8',
  ];
  let staleLoads = 0;
  const agree = ({ program, seed, base, quantum, options, mostFrames }, spec) => {
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const rig = smallMachine({ ...options, frames: 64, cache: parseCacheSpec(spec), seed, engine });
      // Neighbouring pages of the data share a frame.
      for (let page = 7; page < 15; page++) rig.space.map((base >>> 12) + page, 63 - (page >> 1));
      rig.machine.instructionLimit = 20_000;
      return recorder(rig, mostFrames)(runImage(rig, program(seed, { base }), { quantum }));
    });
    expect(translated).toEqual(interpreted);
    staleLoads += interpreted.counters.cache.staleLoads;
  };
  fc.assert(fc.property(setups, fc.constantFrom(...specs), agree), {
    seed: 9,
    numRuns: Math.ceil(RUNS / 3),
    endOnFailure: true,
  });
  expect(staleLoads).toBeGreaterThan(0);
});

test('both engines agree where regions call each other and span pages, which come and go', () => {
  const agree = ({ seed, base, quantum, options: { frames, translateAfter } }) => {
    const tlb = { entries: 4 + (seed % 7), replacement: seed % 3 ? 'fifo' : 'random' };
    const options = { frames: frames === 9 ? 9 : 32, translateAfter: Math.min(translateAfter, 2), tlb };
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const stops = [];
      const { state } = outcome({ program: scatteredProgram, seed, base, quantum, options }, engine, (machine) => {
        const { inspect } = machine;
        machine.pauseAt(9000, () => machine.breakAt(inspect.pc, () => stops.push(inspect.cycles)));
      });
      return { ...state, stops };
    });
    expect(interpreted.counters.traps['system-call']).toBe(2);
    expect(translated).toEqual(interpreted);
  };
  fc.assert(fc.property(setups, agree), { seed: 8, numRuns: Math.ceil(RUNS / 2), endOnFailure: true });
});

test('both engines agree while megapages and small pages replace each other without a flush', () => {
  const agree = ({ seed, base, quantum, options, mostFrames }) => {
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const tlb = { ...options.tlb, refill: 'hardware' };
      const rig = smallMachine({ ...options, tlb, seed, engine, frames: 2048 });
      const { memory, space } = rig;
      const stateAfter = recorder(rig, mostFrames);
      const program = randomProgram(seed, { base });
      const [first, swaps] = [base >>> 12, new Map()];
      for (let page = first; page < first + 16; page++) {
        memory.write(page % 2048, 0, program.image.subarray((page - first) << 12, (page - first + 1) << 12));
        space.map(page, page % 2048);
        swaps.set(page >>> 10, makeEntry(page & 1024, EVERYTHING | (seed & Pte.GLOBAL)));
      }
      const run = (context) => {
        for (const [index, entry] of swaps) {
          swaps.set(index, memory.readWord(space.root, index));
          memory.writeWord(space.root, index, entry);
        }
        return rig.cpu.run(context);
      };
      const traps = runImage({ ...rig, cpu: { ...rig.cpu, run } }, program, { quantum });
      return stateAfter(traps);
    });
    expect(interpreted.counters.traps).toMatchObject({ 'system-call': 2, 'page-fault': 0 });
    expect(translated).toEqual(interpreted);
  };
  fc.assert(fc.property(setups, agree), { seed: 5, numRuns: Math.ceil(RUNS / 3), endOnFailure: true });
});

test('both engines announce the same events at the same counts, and pause in the same state', () => {
  const agree = (setup) => {
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const seen = [];
      outcome(setup, engine, (machine) => {
        const { inspect } = machine;
        machine.announce = ({ type, page }) => seen.push(`${type} ${page} ${inspect.instructions} ${inspect.cycles}`);
        for (const count of [0, 333, 1501, 4000]) {
          machine.pauseAt(count, () =>
            seen.push(`${inspect.instructions - count} ${inspect.pc} ${inspect.registers()}`),
          );
        }
      });
      return seen.join('\n');
    });
    expect(translated).toBe(interpreted);
  };
  fc.assert(fc.property(setups, agree), { seed: 2, numRuns: Math.ceil(RUNS / 8), endOnFailure: true });
});

test('both engines stop at the same breakpoints and watchpoints, set and cancelled on the way', () => {
  let [stops, regions] = [0, 0];
  const agree = (setup) => {
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const seen = [];
      const { state, machine } = outcome(setup, engine, (machine) => {
        const { inspect } = machine;
        const look = (...what) => seen.push(`${what} ${inspect.pc} ${inspect.cycles} ${inspect.registers()}`);
        for (const count of [0, 900, 1700, 2500]) {
          machine.pauseAt(count, () => {
            const watched = setup.base + [0x6800, 0xa400, 0xeffe][(count + setup.seed) % 3];
            const cancels = [machine.breakAt(inspect.pc, look), machine.watchMemory(watched, 5, look)];
            machine.pauseAt(count + 2000, () => cancels.forEach((cancel) => cancel()));
          });
        }
      });
      stops += seen.length;
      regions += machine.regionsTranslated;
      return { ...state, seen: seen.join('\n') };
    });
    expect(translated).toEqual(interpreted);
  };
  fc.assert(fc.property(setups, agree), { seed: 6, numRuns: Math.ceil(RUNS / 3), endOnFailure: true });
  expect(Math.min(stops, regions)).toBeGreaterThan(RUNS);
});

test('the sums of references are those of the single references', () => {
  const agree = (setup) => {
    const [summed, single] = ['countReferences', 'watchReferences'].map((request) => {
      const counts = new Map();
      const listener = (frame, times) => {
        const count = (counts.get(frame) ?? 0) + (request === 'countReferences' ? times : 1);
        counts.delete(frame);
        counts.set(frame, count);
      };
      const seen = [];
      outcome({ ...setup, mostFrames: 0, isTracked: false }, 'translate', (machine) => {
        machine.pauseAt(setup.seed % 1500, () => machine.hardware.mmu[request](listener));
        machine.announce = ({ type }) => type === 'trap' && seen.push([...counts].join(' '));
      });
      return seen;
    });
    expect(summed).toEqual(single);
  };
  fc.assert(fc.property(setups, agree), { seed: 7, numRuns: Math.ceil(RUNS / 6), endOnFailure: true });
});

test('watching a run in every way changes nothing in it', () => {
  const unchanged = (given) => {
    const setup = { ...given, mostFrames: 0 };
    let hooked = 0;
    const watched = outcome(setup, 'translate', (machine) => {
      machine.announce = () => {};
      machine.pauseAt(200, () => machine.observeReferences(() => {}));
      machine.beforeEachInstruction((pc) => hooked++ % 50 === 0 && machine.inspect.explain(pc + 0x6000));
    });
    expect(watched.state).toEqual(outcome(setup, 'translate').state);
    expect(hooked).toBeGreaterThanOrEqual(watched.state.counters.instructions);
  };
  fc.assert(fc.property(setups, unchanged), { seed: 3, numRuns: Math.ceil(RUNS / 12), endOnFailure: true });
});

/** Random words of 40 pages are loaded and stored, by a loop whose call to another page is `gap` bytes before a third. */
function scatterProgram(gap) {
  const [RA, STATE, COUNT, AT, DATA, FACTOR, PAGES, VALUE] = [1, 10, 11, 12, 13, 14, 15, 16];
  const touch = (transfer) => [
    ...[asm.rType(0x33, 0, 1, STATE, STATE, FACTOR), asm.addi(STATE, STATE, 1)].flat(),
    ...[asm.rType(0x33, 7, 1, AT, STATE, PAGES), asm.andi(AT, AT, -4), asm.add(AT, AT, DATA), transfer].flat(),
  ];
  const [load, store] = [touch(asm.load(2, VALUE, AT, 0)), touch(asm.sw(STATE, AT, 0))];
  const setUp = [asm.li(DATA, 0x3f0000), asm.li(FACTOR, 69069), asm.li(PAGES, 40 * 4096 - 1)].flat();
  const body = (distance) => [...load, ...store, ...load, ...asm.jal(RA, distance), ...store, ...load];
  const start = 0x2000 - gap - asm.sizeOf([...setUp, ...asm.li(COUNT, 0), ...load, ...store, ...load]);
  const image = new Uint8Array(0x3000);
  image.set(asm.bytesOf(...load, ...store, ...asm.jalr(0, RA, 0)));
  image.set(asm.bytesOf(setUp, asm.loop(COUNT, 3000, body(gap - 0x2000)), asm.li(17, 94), asm.ECALL), start);
  return { base: 0x10000, entry: 0x10000 + start, image };
}

test.each([
  ['an LRU TLB', { tlb: { replacement: 'lru' } }, () => {}],
  ['a cache', { cache: parseCacheSpec('1k') }, () => {}],
  ['sums of references', {}, ({ mmu }) => mmu.countReferences(() => {})],
  ['a breakpoint', {}, ({ machine }) => machine.breakAt(0x10000, () => {})],
  ['a watchpoint', {}, ({ machine }) => machine.watchMemory(0x3f0000, 4, () => {})],
])('code is still translated with %s', (_, options, prepare) => {
  const rig = smallMachine({ ...options, frames: 64, translateAfter: 3 });
  prepare(rig);
  rig.machine.instructionLimit = 2000;
  runImage(rig, scatterProgram(1000));
  expect(rig.machine.regionsTranslated).toBeGreaterThan(0);
});

test.each([0, 1, 2, 3])('both engines leave a cache in the same order, wherever in its block a load lies: %i', (at) => {
  const [DATA, COUNT, NOTHING] = [10, 11, asm.addi(0, 0, 0)];
  const body = Array.from({ length: 12 }, (_, index) => (index === 4 + at ? asm.lw(12, DATA, 0) : NOTHING));
  const image = asm.bytesOf(asm.li(DATA, 0x20000), asm.loop(COUNT, 50, body.flat()), asm.ECALL);
  const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
    const rig = smallMachine({ engine, translateAfter: 3, cache: parseCacheSpec('256:ways=full:block=16') });
    return recorder(rig)(runImage(rig, { base: 0x10000, entry: 0x10000, image }));
  });
  expect(translated).toEqual(interpreted);
});

test('both engines agree through long bursts of TLB misses', () => {
  const bursts = fc.record({
    gap: fc.constantFrom(0, 4, 28, 1000),
    quantum: fc.constantFrom(Infinity, 5000, 20_001),
    locksAnEntry: fc.boolean(),
    mostFrames: fc.constantFrom(0, 0, 0, 39, Infinity),
    options: fc.record({
      frames: fc.constantFrom(41, 64, 64),
      tlb: fc.record({
        entries: fc.constantFrom(3, 4, 7, 16, 32),
        replacement: fc.constantFrom('fifo', 'fifo', 'lru'),
      }),
      cache: fc.constantFrom(undefined, undefined, undefined, parseCacheSpec('1k,memory=5')),
      hasUseBit: fc.boolean(),
      hasDirtyBit: fc.boolean(),
    }),
  });
  const agree = ({ gap, quantum, locksAnEntry, mostFrames, options }) => {
    const [translated, interpreted] = ['translate', 'interpret'].map((engine) => {
      const rig = smallMachine({ ...options, engine, translateAfter: 3 });
      if (locksAnEntry) rig.mmu.loadEntry(0x500, makeEntry(0, EVERYTHING), true);
      return recorder(rig, mostFrames)(runImage(rig, scatterProgram(gap), { quantum }));
    });
    expect(interpreted.counters.stores).toBe(9000);
    expect(translated).toEqual(interpreted);
  };
  fc.assert(fc.property(bursts, agree), { seed: 4, numRuns: Math.ceil(RUNS / 2), endOnFailure: true });
});

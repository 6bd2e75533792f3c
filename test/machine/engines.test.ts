import fc from 'fast-check';
import { expect, test } from 'vitest';
import { randomProgram } from './random-program.ts';
import { runImage, smallMachine } from './tiny-kernel.ts';

const RUNS = Number(process.env.PAGELAB_RUNS ?? 36);

const tlbs = fc
  .record({
    shape: fc.constantFrom(
      [1, 0, 'hardware'],
      [2, 1, 'hardware'],
      [3, 0, 'hardware'],
      [8, 2, 'hardware'],
      [64, 0, 'hardware'],
      [5, 0, 'software'],
      [6, 3, 'software'],
    ),
    replacement: fc.constantFrom('fifo', 'random'),
    secondLevel: fc.constantFrom(0, 0, 6),
  })
  .map(({ shape: [entries, ways, refill], ...rest }) => ({ entries, ways, refill, ...rest }));

const setups = fc.record({
  seed: fc.noBias(fc.nat()),
  base: fc.constantFrom(0x10000, 0x7fffe000, 0xc03ff000),
  quantum: fc.constantFrom(Infinity, 777, 5000, 20_001),
  options: fc.record({
    frames: fc.constantFrom(4, 9, 32, 32),
    translateAfter: fc.constantFrom(1, 2, 7),
    tlb: tlbs,
    hasUseBit: fc.boolean(),
    hasDirtyBit: fc.boolean(),
    costs: fc.record({ instruction: fc.constantFrom(1, 3) }),
    inject: fc.record({ spuriousInterruptEvery: fc.constantFrom(0, 0, 900) }),
  }),
});

function outcome({ seed, base, quantum, options }, engine, prepare = () => {}) {
  const rig = smallMachine({ ...options, seed, engine });
  prepare(rig.machine);
  const traps = runImage(rig, randomProgram(seed, { base }), { quantum });
  const { machine, output } = rig;
  const state = { traps: traps.join('\n'), counters: machine.counters(), tlb: machine.inspect.tlbEntries() };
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

test('watching a run in every way changes nothing in it', () => {
  const unchanged = (setup) => {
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

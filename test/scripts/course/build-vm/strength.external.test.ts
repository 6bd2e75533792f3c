// The project's tests against one-line mutants of an answer. The reasons below are model-labelled.

import { basename } from 'node:path';
import { expect, test } from 'vitest';
import { mutantsOf } from '../../../../scripts/course/strength/mutants.ts';
import { expectStrength, type Harmless } from '../survivors.ts';
import { answerAt, openProject } from './answers.ts';

const HARMLESS: Harmless = {
  'the need is estimated more often or more coarsely, and the same processes run': [
    'admission.ts: made `!this.waiting.includes(client)` true',
    'admission.ts: made `this.spare < 0` true',
    'admission.ts: made `now - client.sampledAt > SAMPLE` true',
    'admission.ts: dropped `client.sampledAt = now;`',
    'admission.ts: dropped `space.harvest(page);`',
  ],
  'it moves a threshold by one frame, step, cycle or instruction': [
    'admission.ts: put <= in `this.spare < 0`',
    'admission.ts: put < in `next.lastUse.size <= this.spare`',
    'admission.ts: put >= in `timer.now() - oldest.turnBegan > TURN_SECONDS * timer.cyclesPerSecond`',
    'admission.ts: put >= in `now - client.sampledAt > SAMPLE`',
    'admission.ts: put >= in `now - time > WINDOW`',
    'frame-table.ts: put <= in `this.free + this.leaving.size < this.watermarks.low`',
    'frame-table.ts: put <= in `this.free + this.leaving.size < this.watermarks.high`',
    'frame-table.ts: put <= in `step < 2 * this.cores.length`',
  ],
  'the files that are there at boot last for the whole run, and a page may lie in any unused block': [
    'blocks.ts: made `block < this.areas.swap.end` true',
    'blocks.ts: put <= in `block < this.areas.swap.end`',
    'virtual-memory.ts: put <= in `index < pagesFor(object.size)`',
  ],
  'the daemon or load control is always on, which the handouts allow': [
    'frame-table.ts: made `options.pageout` true',
    "virtual-memory.ts: made `options.allocation === 'global'` false",
  ],
  'it costs a fault or a write that was not needed': [
    'frame-table.ts: put >= in `this.blocks.countOf(core.block!) > 1`',
    "virtual-memory.ts: made `access === 'store'` true",
    'virtual-memory.ts: made `this.frames.isShared(core)` true',
    'virtual-memory.ts: made `shared` true',
  ],
  'another line does the same, or it concerns a frame or block that is not there': [
    'frame-table.ts: made `core` true',
    'frame-table.ts: dropped `this.cached.delete(core);`',
    'frame-table.ts: made `core.block === undefined` false',
    'space.ts: dropped `this.mapped.delete(page);`',
  ],
  'it changes which pages are candidates for eviction, and loses none': [
    'frame-table.ts: made `core.busy` false',
    'frame-table.ts: made `!core.dirty` false',
    'frame-table.ts: made `core.block !== undefined` false',
  ],
  'a frame that holds nothing counts wrongly as free or keeps its slot, but only until it is handed out': [
    'frame-table.ts: made `this.isShared(core)` true',
    'frame-table.ts: dropped `this.cached.delete(core);`',
    'frame-table.ts: dropped `this.forgetBlock(core);`',
  ],
};

/** These are wrong, and no test shows it. With them, a little more than MOST_SURVIVING of the mutants survive. */
const UNCAUGHT: Harmless = {
  'a process that is killed while it is kept out goes on getting turns': [
    'admission.ts: dropped `this.waiting = this.waiting.filter((client) => client.process !== process);`',
  ],
  'the last block of the last file that is there at boot is given to a new file': [
    'blocks.ts: left `1` out of `block + 1`',
  ],
  "it weakens the guarantee of progress, which the tests' schedules do not need": [
    'frame-table.ts: made `this.senior === process` true',
    'frame-table.ts: made `this.senior !== process` false',
    'frame-table.ts: dropped `this.isSeniorShort = false;`',
    'frame-table.ts: made `this.mayTake(process)` true',
    'frame-table.ts: made `this.mayTake(process)` true',
    'frame-table.ts: dropped `this.isSeniorShort = true;`',
    'frame-table.ts: made `!this.isSeniorShort` false',
    'virtual-memory.ts: dropped `this.frames.pin(process, core);`',
    'virtual-memory.ts: dropped `this.frames.pin(process, core);`',
  ],
  'a page is lost if it is evicted between its fault and the store': [
    'virtual-memory.ts: dropped `core.dirty = true;`',
    'virtual-memory.ts: dropped `core.dirty = true;`',
  ],
};

const SURVIVORS = { ...HARMLESS, ...UNCAUGHT };
const lab = await openProject();

test('each listed survivor is a mutant of the answer', () => {
  const names = mutantsOf(answerAt(lab, 6), lab.starter).map(({ path, change }) => `${basename(path)}: ${change}`);
  expect(names).toEqual(expect.arrayContaining(Object.values(SURVIVORS).flat()));
});

// It takes about ten minutes of CPU time.
test.runIf(process.env.ALL_MUTANTS)(
  'no other mutant earns full marks, and empty bodies earn little',
  () => expectStrength(lab, answerAt(lab, 6), SURVIVORS),
  3_600_000,
);

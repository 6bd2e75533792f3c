import { describe, expect, test } from 'vitest';
import { MachineCheck } from '../../machine/machine.ts';
import { contextAt, smallMachine } from './tiny-kernel.ts';

const request = (id, direction, block, ...frames) => ({ id, direction, block, frames });

function drain({ cpu, disk }) {
  const done = [];
  while (cpu.waitForInterrupt()) done.push(disk.takeCompleted());
  return done;
}

describe('the disk', () => {
  test('serves requests in turn, each in 8 ms plus its transfer', () => {
    const rig = smallMachine();
    const start = rig.timer.now();
    rig.disk.submit(request(1, 'write', 0, 0, 1));
    rig.disk.submit(request(2, 'read', 64, 2));
    expect(rig.disk.takeCompleted()).toBeUndefined();
    expect(drain(rig).map(({ id }) => id)).toEqual([1, 2]);
    expect(rig.timer.now() - start).toBe(16_120_000);
    expect(rig.machine.counters()).toMatchObject({
      idleCycles: 16_120_000,
      disk: { busyCycles: 16_120_000, swap: { requests: 1, pagesWritten: 2 }, files: { requests: 1, pagesRead: 1 } },
    });
  });

  test('a write takes its data when it starts, and a read delivers when it ends', () => {
    const rig = smallMachine();
    const { disk, memory } = rig;
    memory.writeWord(0, 0, 1);
    disk.submit(request(1, 'write', 0, 0));
    disk.submit(request(2, 'write', 1, 0));
    disk.submit(request(3, 'read', 0, 2, 3));
    memory.writeWord(0, 0, 2);
    expect(memory.readWord(2, 0)).toBe(0);
    drain(rig);
    expect([memory.readWord(2, 0), memory.readWord(3, 0)]).toEqual([1, 2]);
  });

  test('keeps its own copy of a request', () => {
    const rig = smallMachine();
    rig.machine.loadBlocks(64, Uint8Array.of(7));
    const read = request(1, 'read', 64, 0);
    rig.disk.submit(read);
    read.frames[0] = 1;
    drain(rig);
    expect([rig.memory.readWord(0, 0), rig.memory.readWord(1, 0)]).toEqual([7, 0]);
  });

  test('injected trouble is fixed by the seed, and a failed write changes no block', () => {
    const outcome = (seed) => {
      const rig = smallMachine({ seed, inject: { writeErrorRate: 0.5, reorderDisk: true, diskJitter: 1e6 } });
      rig.memory.writeWord(0, 0, 9);
      for (let block = 0; block < 40; block++) rig.disk.submit(request(block, 'write', block, 0));
      const done = drain(rig);
      for (const { id, failed } of done) expect(rig.machine.inspect.block(id)[0]).toBe(failed ? 0 : 9);
      return { order: done.map(({ id }) => id), ...rig.machine.counters().disk };
    };
    const { order, errors, busyCycles } = outcome(1);
    expect(outcome(1)).toEqual(outcome(1));
    expect(outcome(2).order).not.toEqual(order);
    expect(order.toSorted((a, b) => a - b)).toEqual([...Array(40).keys()]);
    expect(Math.abs(errors - 20)).toBeLessThan(12);
    expect(busyCycles).toBeGreaterThan(40 * 8_040_000);
  });
});

test('waiting ends at the alarm, and is refused when nothing will ever interrupt', () => {
  const { cpu, timer } = smallMachine();
  expect(cpu.waitForInterrupt()).toBe(false);
  timer.setAlarm(5000);
  expect([cpu.waitForInterrupt(), timer.now()]).toEqual([true, 5000]);
});

test('time stands still while the console waits for input', () => {
  const { machine, cpu, timer, console } = smallMachine();
  const start = timer.now();
  timer.setAlarm(5000);
  console.requestInput(10);
  expect([cpu.waitForInterrupt(), cpu.run(contextAt(0)).cause, machine.inputWanted]).toEqual([true, 'interrupt', 10]);
  machine.supplyInput(Uint8Array.of(1, 2));
  expect([cpu.waitForInterrupt(), timer.now()]).toEqual([true, start]);
  expect([console.takeInput(), console.takeInput()]).toEqual([Uint8Array.of(1, 2), undefined]);
});

test.each([
  [/the frame is 32/, ({ memory }) => memory.zero(32)],
  [/the frame is undefined/, ({ memory }) => memory.copy(undefined, 0)],
  [/word in a frame is 1.5/, ({ memory }) => memory.readWord(0, 1.5)],
  [/the word to write is NaN/, ({ memory }) => memory.writeWord(0, 0, NaN)],
  [/past the end of the page/, ({ memory }) => memory.write(0, 4095, new Uint8Array(2))],
  [/past the end of the page/, ({ mmu }) => mmu.readUser(4095, new Uint8Array(2))],
  [/must be a Uint8Array/, ({ memory }) => memory.read(0, 0, { length: 1, set() {} })],
  [/address-space id is 512/, ({ mmu }) => mmu.flushAsid(512)],
  [/the page number is -1/, ({ mmu }) => mmu.flushPage(0, -1)],
  [/the disk block is 128/, ({ disk }) => disk.submit(request(1, 'read', 128, 0))],
  [/past the end of the swap area/, ({ disk }) => disk.submit(request(1, 'read', 63, 0, 1))],
  [/at least one frame/, ({ disk }) => disk.submit(request(1, 'read', 0))],
  [/the alarm is set to NaN/, ({ timer }) => timer.setAlarm(NaN)],
  [/even addresses/, ({ cpu }) => cpu.run(contextAt(1))],
])("a kernel's nonsense is a machine check that says %s", (words, misuse) => {
  expect(() => misuse(smallMachine())).toThrow(words);
  expect(() => misuse(smallMachine())).toThrow(MachineCheck);
});

test("no code of the kernel's is handed anything of the machine's", () => {
  const { memory, mmu, space } = smallMachine();
  const handed = [];
  const buffer = Object.assign(new Uint8Array(4), { set: (source) => handed.push(source) });
  mmu.watchReferences(function () {
    handed.push(this);
  });
  space.map(0, 0);
  memory.writeWord(0, 0, 5);
  mmu.readUser(0, buffer);
  expect([handed, buffer[0]]).toEqual([[undefined], 5]);
});

test('each step is announced, to a listener that may come late', () => {
  const rig = smallMachine();
  const { machine, memory, mmu, disk, cpu, console, space } = rig;
  const events = [];
  space.map(0, 0);
  machine.announce = (event) => events.push(event);
  memory.zero(0);
  memory.copy(0, 1);
  memory.write(0, 8, Uint8Array.of(1));
  memory.writeWord(0, 2, 7);
  mmu.activate(space.root, 3);
  cpu.run(contextAt(0));
  mmu.writeUser(5, Uint8Array.of(1, 2));
  mmu.readUser(0x5000, new Uint8Array(1));
  mmu.flushPage(3, 0);
  disk.submit(request(1, 'write', 0, 0));
  drain(rig);
  console.write('stderr', Uint8Array.of(65));
  expect(events).toMatchObject([
    { type: 'frame-will-change', frame: 0 },
    { type: 'frame-zero', frame: 0 },
    { type: 'frame-will-change', frame: 1 },
    { type: 'frame-copy', from: 0, to: 1 },
    { type: 'frame-will-change', frame: 0 },
    { type: 'frame-write', frame: 0, offset: 8, length: 1 },
    { type: 'frame-will-change', frame: 0 },
    { type: 'word-write', frame: 0, index: 2, before: 1, value: 7 },
    { type: 'activate', root: space.root, asid: 3 },
    { type: 'context', id: 1 },
    { type: 'resume', pc: 0 },
    { type: 'tlb-fill', asid: 3, page: 0 },
    { type: 'trap', pc: 0, trap: { cause: 'illegal-instruction' } },
    { type: 'tlb-fill', asid: 3, page: 0 },
    { type: 'user-write', address: 5, frame: 0, length: 2 },
    { type: 'user-fault', trap: { cause: 'page-fault', address: 0x5000, access: 'load' } },
    { type: 'tlb-flush', scope: 'page', asid: 3, page: 0 },
    { type: 'disk-submit' },
    { type: 'disk-start' },
    { type: 'disk-done', failed: false },
    { type: 'console-write', stream: 'stderr' },
  ]);
});

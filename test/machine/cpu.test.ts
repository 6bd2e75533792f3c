import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { mulh, mulhsu, mulhu } from '../../machine/cpu/arithmetic.ts';
import { ECALL, add, addi, and, atomic, bytesOf, iType, jal, jalr, li, loop, lw, rType, sw } from './instructions.ts';
import { contextAt, runImage, smallMachine } from './tiny-kernel.ts';

const [LR, SC] = [2, 3];
const wordOf = ([low, high]) => low | (high << 16);
const COUNT_FOR_EVER = [addi(10, 10, 1), jal(0, -4)];

test('the high word of a product is exact', () => {
  const high = (a, b) => Number(BigInt.asIntN(32, (BigInt(a) * BigInt(b)) >> 32n));
  const exact = (a, b) => {
    expect([mulh(a, b), mulhsu(a, b), mulhu(a, b)]).toEqual([high(a, b), high(a, b >>> 0), high(a >>> 0, b >>> 0)]);
  };
  fc.assert(fc.property(fc.integer(), fc.integer(), exact), { seed: 1, numRuns: 2000 });
});

describe.each(['interpret', 'translate'])('with the engine set to %s', (engine) => {
  /** The code is on page 1, in frame 1. */
  function loaded(code, options = {}) {
    const rig = smallMachine({ engine, translateAfter: 2, ...options });
    rig.space.map(1, 1);
    rig.memory.write(1, 0, bytesOf(...code));
    const context = contextAt(0x1000);
    return { ...rig, context, x: context.registers, run: () => rig.cpu.run(context) };
  }

  test('a store across two pages that faults on the second changes neither, and restarts', () => {
    const { run, space, memory, context, cpu } = loaded([li(5, 0x2ffe), li(6, 0x44332211), sw(6, 5, 0), ECALL]);
    space.map(2, 2);
    expect(run()).toEqual({ cause: 'page-fault', address: 0x3000, access: 'store' });
    expect([context.pc, cpu.instructions(), memory.readWord(2, 1023)]).toEqual([0x1010, 4, 0]);
    space.map(3, 7);
    expect(run().cause).toBe('system-call');
    expect([cpu.instructions(), memory.readWord(2, 1023), memory.readWord(7, 0)]).toEqual([6, 0x22110000, 0x4433]);
  });

  test.each([{ entries: 1 }, { entries: 5, refill: 'software' }, { entries: 6, ways: 3, refill: 'software' }])(
    'an instruction that touches four pages completes in four frames with the TLB %j',
    (tlb) => {
      const image = new Uint8Array(0x2000);
      image.set(bytesOf(li(5, 0x5ffe), sw(5, 5, 0), lw(10, 5, 0), ECALL), 0xffe - 8);
      const context = contextAt(0x2ffe - 8);
      runImage(smallMachine({ engine, frames: 4, tlb }), { base: 0x2000, image }, { context });
      expect(context.registers[10]).toBe(0x5ffe);
    },
  );

  test('a misaligned atomic, an illegal instruction and a breakpoint trap without counting', () => {
    const misaligned = loaded([addi(5, 0, 2), atomic(0, 6, 5, 0)]);
    expect([misaligned.run(), misaligned.cpu.instructions()]).toEqual([{ cause: 'misaligned-atomic', address: 2 }, 1]);
    expect([loaded([[0]]).run().cause, loaded([[0x9002]]).run().cause]).toEqual(['illegal-instruction', 'breakpoint']);
  });

  test('a trap drops the reservation', () => {
    const [reserve, tryStore] = [atomic(LR, 6, 5, 0), (rd) => atomic(SC, rd, 5, 5)];
    const { run, context, x } = loaded([li(5, 0x1800), reserve, tryStore(10), reserve, ECALL, tryStore(11), ECALL]);
    run();
    context.pc += 4;
    run();
    expect([x[10], x[11]]).toEqual([0, 1]);
  });

  test('the timer interrupts at its very cycle, and the limit at its very instruction', () => {
    const { run, timer, machine, cpu, x } = loaded(COUNT_FOR_EVER);
    const alarm = timer.now() + 100_001;
    timer.setAlarm(alarm);
    expect([run().cause, timer.now()]).toEqual(['interrupt', alarm + 200]);
    timer.setAlarm(Infinity);
    machine.instructionLimit = 150_001;
    expect([run().cause, run().cause, cpu.instructions(), x[10]]).toEqual(['interrupt', 'interrupt', 150_001, 75_001]);
  });

  test('a pause and a breakpoint see the registers of their moment', () => {
    const { run, machine } = loaded(COUNT_FOR_EVER);
    const seen = [];
    const look = () => seen.push([machine.inspect.pc, machine.inspect.registers()[10]]);
    machine.pauseAt(70_000, () => {
      look();
      const cancel = machine.breakAt(0x1004, () => (look(), cancel()));
    });
    machine.pauseAt(80_000, look)();
    machine.instructionLimit = 100_000;
    run();
    expect(seen).toEqual([[0x1000, 35_000], [0x1004, 35_001]]); // prettier-ignore
  });

  test('a pause that a listener asks for in the middle of a run is exact too', () => {
    const { run, machine, cpu } = loaded(COUNT_FOR_EVER);
    const seen = [];
    machine.announce = ({ type }) => type === 'tlb-fill' && machine.pauseAt(5001, () => seen.push(cpu.instructions()));
    machine.instructionLimit = 10_000;
    run();
    expect(seen).toEqual([5001]);
  });

  test("the host and the kernel are told of the same references, the kernel's own among them", () => {
    const { run, machine, mmu, space, cpu } = loaded([li(5, 0x2fff), lw(6, 5, 0), ECALL]);
    const [host, kernel] = [[], []];
    space.map(2, 8);
    space.map(3, 9);
    machine.observeReferences((...reference) => host.push([cpu.instructions(), ...reference]));
    mmu.watchReferences((...reference) => kernel.push(reference));
    run();
    mmu.writeUser(0x2000, new Uint8Array(9));
    expect(host.slice(2)).toEqual([
      [2, 0x1008, 1, 'fetch', 4, false],
      [2, 0x2fff, 8, 'load', 1, false],
      [2, 0x3000, 9, 'load', 3, false],
      [3, 0x100c, 1, 'fetch', 4, false],
      [4, 0x2000, 8, 'store', 9, true],
    ]);
    expect(kernel).toEqual(host.map(([, , frame, access]) => [frame, access]));
  });

  const adds = (step) => [loop(5, 1000, addi(10, 10, step)), ECALL];

  test('hot code that the kernel or the disk replaces runs as replaced', () => {
    const { run, memory, machine, disk, cpu, context, x } = loaded(adds(1));
    const again = () => ((context.pc = 0x1000), run(), x[10]);
    expect(again()).toBe(1000);
    memory.write(1, 0, bytesOf(...adds(20)));
    expect(again()).toBe(21_000);
    machine.loadBlocks(0, bytesOf(...adds(300)));
    disk.submit({ id: 0, direction: 'read', block: 0, frames: [1] });
    cpu.waitForInterrupt();
    disk.takeCompleted();
    expect(again()).toBe(321_000);
  });

  test('two address spaces with different code at one address each run their own', () => {
    const { cpu, memory, mmu, space, addressSpace, machine } = loaded(adds(1));
    const other = addressSpace();
    other.map(1, 2);
    memory.write(2, 0, bytesOf(...adds(2)));
    for (let turn = 0; turn < 40; turn++) {
      const context = contextAt(0x1000);
      mmu.activate([space, other][turn % 2].root, turn % 2);
      cpu.run(context);
      expect(context.registers[10]).toBe(1000 * (1 + (turn % 2)));
    }
    expect(machine.regionsTranslated).toBeLessThan(10);
  });

  test('code that comes back in another frame is not translated again', () => {
    const { cpu, memory, mmu, space, machine } = loaded(adds(1));
    for (let turn = 0, frame = 1; turn < 100; turn++) {
      const context = contextAt(0x1000);
      cpu.run(context);
      expect(context.registers[10]).toBe(1000);
      memory.copy(frame, (frame + 1) % 16);
      memory.zero(frame);
      space.map(1, (frame = (frame + 1) % 16));
      mmu.flushPage(0, 1);
    }
    expect(machine.regionsTranslated).toBeLessThan(5);
  });

  test('a loop that stores to data on its own page is translated once', () => {
    const { run, memory, machine } = loaded([li(6, 0x1800), loop(5, 5000, [...add(7, 7, 5), ...sw(7, 6, 0)]), ECALL]);
    run();
    expect(memory.readWord(1, 512)).toBe((5000 * 5001) / 2);
    expect(machine.regionsTranslated).toBeLessThan(3);
  });

  test('a hot store that turns from data on its page to the next instruction takes effect at once', () => {
    const isLastRound = iType(0x13, 3, 7, 5, 2);
    const multiply = rType(0x33, 0, 1, 7, 7, 9);
    const body = [isLastRound, multiply, add(7, 7, 6), sw(8, 7, 0), addi(10, 10, 1)].flat();
    const { run, x } = loaded([loop(5, 1000, body), ECALL]);
    [x[6], x[8], x[9]] = [0x1800, wordOf(addi(10, 10, 50)), 0x18 - 0x800];
    run();
    expect(x[10]).toBe(999 + 50);
  });

  test('the timer is on time in a loop that spends its cycles on TLB misses', () => {
    const stride = [add(5, 5, 7), and(5, 5, 8), add(9, 5, 6), lw(10, 9, 0), jal(0, -16)];
    const { run, x, space, timer } = loaded(stride, { costs: { walkStep: 100 } });
    for (let page = 256; page < 512; page++) space.map(page, 2);
    [x[6], x[7], x[8]] = [0x100000, 0x1000, 0xff000];
    for (let turn = 0; turn < 20; turn++) {
      const alarm = timer.now() + 10_000;
      timer.setAlarm(alarm);
      run();
      const [trap, twoMisses] = [200, 400];
      expect(timer.now() - alarm).toBeLessThanOrEqual(trap + twoMisses);
    }
  });

  test('hot code that is rewritten through a second mapping runs as rewritten', () => {
    const callee = [addi(10, 10, 1), jalr(0, 1, 0)];
    const calls = loop(5, 1000, jalr(1, 6, 0));
    const patch = [li(7, 0x2800), li(8, wordOf(addi(10, 10, 5))), sw(8, 7, 0)];
    const { run, memory, space, x } = loaded([li(6, 0x1800), calls, ...patch, calls, ECALL]);
    memory.write(1, 0x800, bytesOf(...callee));
    space.map(2, 1);
    run();
    expect(x[10]).toBe(6000);
  });

  test('more code than the translator keeps still runs', () => {
    const { cpu, space } = loaded([loop(5, 150, addi(10, 10, 1)), ECALL], { translateAfter: 100 });
    for (let page = 1; page < 1100; page++) {
      const context = contextAt(page << 12);
      space.map(page, 1);
      cpu.run(context);
      expect(context.registers[10]).toBe(150);
    }
  });
});

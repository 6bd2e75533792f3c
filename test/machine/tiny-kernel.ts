// Just enough of a kernel to test the machine: one address space, paged first in, first out, and two system calls.

import { PAGE_SIZE, Pte, makeEntry } from '../../machine/hardware.ts';
import { Machine } from '../../machine/machine.ts';
import { DEFAULT_MACHINE_OPTIONS } from '../../machine/options.ts';

export const EVERYTHING = Pte.VALID | Pte.USER | Pte.READ | Pte.WRITE | Pte.EXECUTE;
export const TRAP_VECTOR = 0xffc00000;

export function smallMachine(changes = {}) {
  const output = [];
  const options = {
    ...DEFAULT_MACHINE_OPTIONS,
    ...{ frames: 16, kernelFrames: 16, swapBlocks: 64, fileBlocks: 64, ...changes },
    tlb: { ...DEFAULT_MACHINE_OPTIONS.tlb, ...changes.tlb },
    costs: { ...DEFAULT_MACHINE_OPTIONS.costs, ...changes.costs },
  };
  const machine = new Machine(options, { write: (_, bytes) => output.push(Buffer.from(bytes)) });
  const { memory, mmu } = machine.hardware;
  let nextTable = memory.userFrames;

  function addressSpace() {
    const root = nextTable++;
    function tableOf(page) {
      if (memory.readWord(root, page >>> 10) === 0) memory.writeWord(root, page >>> 10, makeEntry(nextTable++, 1));
      return memory.readWord(root, page >>> 10) >>> 10;
    }
    return {
      root,
      entry: (page) => memory.readWord(tableOf(page), page & 1023),
      map: (page, frame, flags = EVERYTHING) => memory.writeWord(tableOf(page), page & 1023, makeEntry(frame, flags)),
    };
  }
  const space = addressSpace();
  mmu.activate(space.root, 0);
  return { machine, ...machine.hardware, space, addressSpace, output };
}

export const contextAt = (pc) => ({ pc, registers: new Int32Array(32) });

/** Runs `image`, which lies at `base`; every other page starts as zeros. Returns a line for each trap. */
export function runImage(rig, { base, entry, image }, { quantum = Infinity, context = contextAt(entry) } = {}) {
  const { machine, cpu, memory, mmu, disk, timer, space } = rig;
  const resident = [];
  const blocks = new Map();
  const traps = [];
  let hand = 0;
  for (let i = 0; i * PAGE_SIZE < image.length; i++) blocks.set((base >>> 12) + i, i);
  machine.loadBlocks(0, image);

  space.map(TRAP_VECTOR >>> 12, space.root, Pte.VALID | Pte.EXECUTE | Pte.GLOBAL);
  if (mmu.refill === 'software') mmu.loadEntry(TRAP_VECTOR >>> 12, space.entry(TRAP_VECTOR >>> 12), true);
  if (mmu.refill === 'software' || quantum % 2 === 1) cpu.setTrapVector(TRAP_VECTOR);

  function transfer(direction, page, frame) {
    if (!blocks.has(page)) blocks.set(page, blocks.size);
    disk.submit({ id: 0, direction, block: blocks.get(page), frames: [frame] });
    timer.setAlarm(Infinity);
    while (!disk.takeCompleted()) cpu.waitForInterrupt();
  }

  function bringIn(page) {
    const frame = hand++ % memory.userFrames;
    if (resident[frame] !== undefined) {
      space.map(resident[frame], 0, 0);
      mmu.flushPage(0, resident[frame]);
      transfer('write', resident[frame], frame);
    }
    if (blocks.has(page)) transfer('read', page, frame);
    else memory.zero(frame);
    resident[frame] = page;
    space.map(page, frame);
  }

  function serve({ address, access }) {
    const page = address >>> 12;
    if (space.entry(page) === 0) bringIn(page);
    if (mmu.refill === 'software') mmu.loadEntry(page, space.entry(page) | (access === 'store' ? Pte.DIRTY : 0), false);
  }

  function write(address, end) {
    while (address < end) {
      const bytes = new Uint8Array(Math.min(end - address, PAGE_SIZE - (address % PAGE_SIZE)));
      for (let trap; (trap = mmu.readUser(address, bytes));) serve(trap);
      rig.console.write('stdout', bytes);
      address += bytes.length;
    }
  }

  for (const x = context.registers; machine.inspect.instructions < machine.instructionLimit;) {
    timer.setAlarm(timer.now() + quantum);
    const trap = cpu.run(context);
    const hash = x.reduce((sum, value) => (Math.imul(sum, 31) + value) | 0);
    traps.push(
      `${trap.cause} ${trap.address} at ${context.pc}, ${cpu.instructions()} in ${timer.now()}: ${hash} ${context.floats}`,
    );
    if (trap.cause === 'page-fault' || trap.cause === 'tlb-miss') serve(trap);
    else if (trap.cause === 'system-call' && x[17] === 64) {
      write(x[11] >>> 0, (x[11] >>> 0) + x[12]);
      context.pc += 4;
    } else if (trap.cause !== 'interrupt') break;
  }
  return traps;
}

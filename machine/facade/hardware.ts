// What the kernel holds of the machine. The kernel may be anyone's code, so each operation here checks its arguments,
// copies what it keeps, and hands out nothing of the machine's own.

import { FLOAT_WORDS, type Context, type Cpu, type Hardware, type VirtualAddress } from '../hardware.ts';
import { below, hex, MachineCheck, word } from '../machine-check.ts';
import type { Parts } from '../parts.ts';
import { randomStream } from '../random.ts';
import { consoleFacade, diskFacade, timerFacade, type ConsoleWriter } from './devices.ts';
import { memoryFacade } from './memory.ts';
import { mmuFacade } from './mmu.ts';

export function hardwareFacade(parts: Parts, write: ConsoleWriter): Hardware {
  const random = randomStream(parts.options.seed, 'kernel');
  return Object.freeze({
    cpu: Object.freeze(cpuFacade(parts)),
    memory: Object.freeze(memoryFacade(parts)),
    mmu: Object.freeze(mmuFacade(parts)),
    disk: Object.freeze(diskFacade(parts)),
    timer: Object.freeze(timerFacade(parts)),
    console: Object.freeze(consoleFacade(parts, write)),
    random(bound: number) {
      if (bound === 0) throw new MachineCheck('there is no random number below 0');
      return random(below(2 ** 32, bound, 'the bound of a random number'));
    },
  });
}

function codeAddress(address: number, what: string): number {
  const bits = word(address, what);
  if ((bits & 1) !== 0) throw new MachineCheck(`${what} is ${hex(bits)}, but instructions lie at even addresses`);
  return bits;
}

function cpuFacade({ board, hart, cpu, interrupts, options }: Parts): Cpu {
  const own = hart.registers;
  let isRunning = false;
  const ids = new WeakMap<Context, number>();
  let contexts = 0;
  let latest: Context | undefined;

  function switchTo(context: Context): void {
    latest = context;
    if (!ids.has(context)) ids.set(context, ++contexts);
    board.announce?.({ type: 'context', id: ids.get(context)! });
  }

  return {
    trapCycles: options.costs.trap,
    instructions: () => board.instructions,
    run(context) {
      if (isRunning) throw new MachineCheck('cpu.run was called while the CPU was running');
      const registers = context?.registers;
      if (!(registers instanceof Int32Array) || registers.length !== 32) {
        throw new MachineCheck("a context's registers must be an Int32Array of 32");
      }
      const { floats } = context;
      if (floats !== undefined && (!(floats instanceof Int32Array) || floats.length !== FLOAT_WORDS)) {
        throw new MachineCheck(`a context's floats must be undefined, or an Int32Array of ${FLOAT_WORDS}`);
      }
      hart.pc = codeAddress(context.pc, 'the pc');
      if (context !== latest) switchTo(context);
      isRunning = true;
      try {
        for (let i = 1; i < 32; i++) own[i] = registers[i];
        hart.loadFloats(floats);
        const trap = cpu.run();
        for (let i = 0; i < 32; i++) registers[i] = own[i];
        if (floats !== undefined) Int32Array.prototype.set.call(floats, hart.floats);
        else if (hart.usesFloats) context.floats = hart.floats.slice();
        context.pc = (hart.pc >>> 0) as VirtualAddress;
        return trap;
      } finally {
        isRunning = false;
      }
    },
    waitForInterrupt: () => interrupts.wait(),
    setTrapVector(address) {
      cpu.trapVector = codeAddress(address, 'the trap vector');
    },
  };
}

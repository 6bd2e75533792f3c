// Works out which variables can be read from their homes at each point. A variable stays readable after its last
// use, until something else is put there. Sets of variables' registers are bit masks.

import type { Allocation, Home } from '../allocate/allocate.ts';
import type { Liveness } from '../ir/flow.ts';
import { NONE, type Instruction, type Procedure, type Register } from '../ir/ir.ts';
import { inMask } from '../ir/machine.ts';

/** Keeps the masks small. Any further variables of a function show as optimised out. */
const MOST_TRACKED = 1024;

export class Availability {
  readonly bits = new Map<Register, bigint>();
  readonly atStart: bigint[];
  private readonly residents = new Map<Home, bigint>();
  private readonly saveSlots: ReadonlyMap<Register, Register>;

  constructor(
    { blocks, variableRegisters, saveSlots }: Procedure,
    private readonly allocation: Allocation,
    live: Liveness,
  ) {
    this.saveSlots = saveSlots;
    for (const register of [...variableRegisters, ...saveSlots.values()]) {
      const home = allocation.homeOf(register);
      if (home === undefined || this.bits.size === MOST_TRACKED) continue;
      const bit = 1n << BigInt(this.bits.size);
      this.bits.set(register, bit);
      this.residents.set(home, this.residentsOf(home) | bit);
    }

    const effects = blocks.map(({ instructions }) => {
      let [lost, gained] = [0n, 0n];
      for (const instruction of instructions) {
        const spoiled = this.spoiledBy(instruction);
        lost |= spoiled;
        gained = (gained & ~spoiled) | this.setBy(instruction);
      }
      return { lost, gained };
    });
    const needed = live.atStart.map((registers) =>
      registers.reduce((mask, each) => mask | (this.bits.get(each) ?? 0n), 0n),
    );
    // Start from "everything" and shrink: a variable is readable if it is on every path, or if the code relies on it.
    this.atStart = blocks.map(({ index }) => (index === 0 ? 0n : -1n));
    for (let changed = true; changed;) {
      changed = false;
      for (const { index, predecessors } of blocks.slice(1)) {
        let readable = -1n;
        for (const { index: from } of predecessors)
          readable &= (this.atStart[from] & ~effects[from].lost) | effects[from].gained;
        readable |= needed[index];
        changed ||= readable !== this.atStart[index];
        this.atStart[index] = readable;
      }
    }
  }

  private residentsOf(home: Home): bigint {
    return this.residents.get(home) ?? 0n;
  }

  setBy({ result }: Instruction): bigint {
    return this.bits.get(result) ?? 0n;
  }

  spoiledBy({ operation, result, inputs, clobbers }: Instruction): bigint {
    if (operation === 'return') return -1n;
    let spoiled = 0n;
    if (clobbers) {
      for (const [home, residents] of this.residents)
        if (typeof home === 'number' && inMask(clobbers, home)) spoiled |= residents;
    }
    if (result === NONE) return spoiled;
    const home = this.allocation.homeOf(result)!;
    const outdatedSaveSlot = this.bits.get(this.saveSlots.get(result) ?? NONE) ?? 0n;
    const movesNothing = operation === 'move' && home === this.allocation.homeOf(inputs[0]);
    return outdatedSaveSlot | (movesNothing ? 0n : this.residentsOf(home));
  }
}

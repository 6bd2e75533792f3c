// DWARF's expressions for where a variable is, and the lists that say when each holds (.debug_loc).

import type { Home } from '../allocate/allocate.ts';
import type { Entity } from '../check/tree.ts';
import type { Output } from '../emit/output.ts';
import type { Slot } from '../ir/ir.ts';
import { isFloating } from '../ir/machine.ts';
import { expression, sectionOffset, signed, type Encoded } from './entries.ts';
import type { Range, VariableRanges } from './variable-ranges.ts';

const OPCODE = {
  address: 0x03,
  dereference: 0x06,
  constant: 0x11,
  and: 0x1a,
  register: 0x50,
  fromRegister: 0x70,
  anyRegister: 0x90,
  fromFrameBase: 0x91,
  piece: 0x93,
  callFrameAddress: 0x9c,
};

/** Offsets in the frame count from the caller's stack pointer, which the .cfi directives keep track of. */
export const FRAME_BASE = expression([OPCODE.callFrameAddress]);

const inFrame = (offset: number): number[] => [OPCODE.fromFrameBase, ...signed(offset)];
const pointedToBy = (home: Home): number[] =>
  typeof home === 'number' ? [OPCODE.fromRegister + home, 0] : [...inFrame(home.offset), OPCODE.dereference];

function at(home: Home): number[] {
  if (typeof home !== 'number') return inFrame(home.offset);
  return isFloating(home) ? [OPCODE.anyRegister, home] : [OPCODE.register + home];
}

/** The word in a slot, as a length or an address. */
export const contentsOf = (slot: Slot): Encoded => expression(pointedToBy(slot));

export class Locations {
  private readonly lists: { label: string; items: readonly (Range & { bytes: readonly number[] })[] }[] = [];

  constructor(private readonly out: Output) {}

  /** Nothing if the variable is never anywhere. */
  of(variable: Entity, variableRanges?: VariableRanges): Encoded | undefined {
    if (variable.label) return expression([OPCODE.address], variable.label);
    const storage = variableRanges?.procedure.storage.get(variable);
    if (storage?.kind === 'slot') {
      const { slot, realignment } = storage;
      if (!realignment) return expression(inFrame(slot.offset));
      return expression([
        ...inFrame(slot.offset + realignment - 1),
        OPCODE.constant,
        ...signed(-realignment),
        OPCODE.and,
      ]);
    }
    if (storage?.kind === 'indirect' && storage.note) return contentsOf(storage.note);
    const items = variableRanges?.readable.get(variable)?.flatMap(({ registers, ranges }) => {
      const homes = registers.map((register) => variableRanges.allocation.homeOf(register)!);
      const direct = homes.length === 1 ? at(homes[0]) : homes.flatMap((home) => [...at(home), OPCODE.piece, 4]);
      const bytes = storage?.kind === 'indirect' ? pointedToBy(homes[0]) : direct;
      return ranges.filter(({ start, end }) => start !== end).map((range) => ({ ...range, bytes }));
    });
    if (!items?.length) return undefined;
    const label = this.out.newLabel();
    this.lists.push({ label, items });
    return sectionOffset(label);
  }

  writeLists(): void {
    const { out } = this;
    if (this.lists.length > 0) out.line('.section .debug_loc,"",@progbits');
    for (const { label, items } of this.lists) {
      out.label(label);
      for (const { start, end, bytes } of items) {
        out.line(`.4byte ${start}, ${end}`);
        out.line(`.byte ${bytes.length}, 0, ${bytes.join(', ')}`);
      }
      out.line('.4byte 0, 0');
    }
  }
}

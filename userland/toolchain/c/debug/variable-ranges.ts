// Follows a function as it is written out, and notes between which labels each scope lies and each variable is readable.

import type { Allocation } from '../allocate/allocate.ts';
import type { Entity } from '../check/tree.ts';
import type { Output } from '../emit/output.ts';
import type { Liveness } from '../ir/flow.ts';
import type { BasicBlock, Instruction, LexicalScope, Procedure, Register } from '../ir/ir.ts';
import { Availability } from './availability.ts';

export interface Range {
  readonly start: string;
  end: string;
}

/** When a variable can be read from the homes of these registers. */
interface Stay {
  readonly registers: readonly Register[];
  readonly bits: bigint;
  readonly ranges: Range[];
  open: boolean;
}

export class VariableRanges {
  readonly scopes = new Map<LexicalScope, Range>();
  readonly readable = new Map<Entity, Stay[]>();
  private readonly availability: Availability;
  private readonly stays: Stay[] = [];
  private available = 0n;
  private claimed = 0n;
  private scope: LexicalScope | undefined;
  /** The label of the current address, if one has been made. */
  private here: string | undefined;

  constructor(
    readonly procedure: Procedure,
    readonly allocation: Allocation,
    live: Liveness,
    private readonly out: Output,
  ) {
    this.availability = new Availability(procedure, allocation, live);
    for (const [variable, storage] of procedure.storage) {
      if (storage.kind === 'slot') continue;
      const saveSlot = procedure.saveSlots.get(storage.registers[0]);
      const stays = [storage.registers, ...(saveSlot ? [[saveSlot]] : [])].flatMap((registers): Stay[] => {
        const bits = registers.map((each) => this.availability.bits.get(each) ?? 0n);
        return bits.includes(0n) ? [] : [{ registers, bits: bits.reduce((a, b) => a | b), ranges: [], open: false }];
      });
      this.readable.set(variable, stays);
      this.stays.push(...stays);
    }
  }

  begin(): void {
    this.moveTo(this.procedure.scope);
    this.here = undefined;
  }

  enter({ index }: BasicBlock): void {
    this.available = this.availability.atStart[index];
  }

  /** Call this just before the instruction's text is written. */
  pass(instruction: Instruction, hasText: boolean): void {
    const surviving = this.available & ~this.availability.spoiledBy(instruction);
    if (hasText) {
      if (instruction.scope !== this.scope) this.moveTo(instruction.scope);
      this.claim(this.available, '');
      // What it spoils is readable at its first byte only: not halfway through, nor from inside a function that it calls.
      this.claim(surviving, instruction.operation === 'asm' ? '' : '+1');
      this.here = undefined;
    }
    this.available = surviving | this.availability.setBy(instruction);
  }

  finish(): void {
    this.claim(0n, '');
    this.moveTo(undefined);
  }

  private mark(): string {
    if (!this.here) this.out.label((this.here = this.out.newLabel()));
    return this.here;
  }

  private moveTo(next: LexicalScope | undefined): void {
    const label = this.mark();
    for (let scope = this.scope; scope; scope = scope.parent) this.scopes.get(scope)!.end = label;
    for (let scope = next; scope && !this.scopes.has(scope); scope = scope.parent)
      this.scopes.set(scope, { start: label, end: label });
    this.scope = next;
  }

  private claim(mask: bigint, suffix: string): void {
    if (mask === this.claimed) return;
    this.claimed = mask;
    for (const stay of this.stays) {
      if (((mask & stay.bits) === stay.bits) === stay.open) continue;
      const label = this.mark() + suffix;
      stay.open = !stay.open;
      if (stay.open) stay.ranges.push({ start: label, end: label });
      else stay.ranges.at(-1)!.end = label;
    }
  }
}

// What the interpreter has seen of one page of code. Speed depends on it, but no result does.

import type { Interpreter } from '../cpu/interpreter.ts';
import type { Instruction } from '../encoding/decode.ts';
import { PAGE_SIZE } from '../hardware.ts';

/** Instructions start at even addresses. Each array here has a place for each. */
export const PLACES = PAGE_SIZE / 2;
export const placeOf = (address: number): number => (address & (PAGE_SIZE - 1)) >> 1;

const MOST_TARGETS = 64;
export const SEVERAL_PAGES = -1;

export const isCall = ({ op, rd }: Instruction): boolean => (op === 'jal' || op === 'jalr') && rd !== 0;
/** By RISC-V's convention, through `ra` or `t0`. */
export const isReturn = ({ op, rd, rs1 }: Instruction): boolean => op === 'jalr' && rd === 0 && (rs1 | 4) === 5;

export interface Way {
  readonly to: number;
  readonly times: number;
}

export class Profile {
  /** How often each instruction has been executed, has jumped, has been jumped to, and has made a region bail out. */
  readonly heat = new Uint32Array(PLACES);
  readonly jumps = new Uint32Array(PLACES);
  readonly arrivals = new Uint16Array(PLACES);
  readonly bailouts = new Uint8ClampedArray(PLACES);
  /** One more than the number of the page that each load or store has used, or SEVERAL_PAGES. */
  readonly dataPages = new Int32Array(PLACES);
  /** 1 where control has come from afar: from another page, by a call or an indirect jump, or out of a region. */
  readonly landings = new Uint8Array(PLACES);
  /** 1 where it has come by a call. */
  readonly functions = new Uint8Array(PLACES);
  /** The instruction in the last place, whose second half may lie on the next page. */
  lastWord = 0;
  private readonly targets = new Map<number, Map<number, number>>();

  /** The interpreter has executed the instruction at `pc`, and goes on at `next`. */
  note(pc: number, next: number, { last, lastDataPage }: Interpreter): void {
    const place = placeOf(pc);
    this.heat[place]++;
    if (place === PLACES - 1) this.lastWord = last.word;
    if (lastDataPage >= 0) {
      const known = this.dataPages[place];
      this.dataPages[place] = known === 0 || known === lastDataPage + 1 ? lastDataPage + 1 : SEVERAL_PAGES;
    } else if (last.op === 'jalr') {
      if (!isReturn(last)) this.noteTarget(pc, next);
    } else if (next !== ((pc + last.length) | 0)) {
      this.jumps[place]++;
    }
  }

  noteTarget(pc: number, target: number): void {
    let counts = this.targets.get(pc);
    if (counts === undefined) this.targets.set(pc, (counts = new Map()));
    if (counts.size < MOST_TARGETS || counts.has(target)) counts.set(target, (counts.get(target) ?? 0) + 1);
  }

  /** Of an indirect jump or call, the rarest first. */
  targetsOf(pc: number): Way[] {
    return Array.from(this.targets.get(pc) ?? [], ([to, times]) => ({ to, times })).sort((a, b) => a.times - b.times);
  }

  /** The start of the function that `pc` seems to lie in, or else `pc`. */
  functionAt(pc: number): number {
    const place = this.functions.lastIndexOf(1, placeOf(pc));
    return place < 0 ? pc : pc - 2 * (placeOf(pc) - place);
  }
}

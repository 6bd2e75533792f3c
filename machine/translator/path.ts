// What the emitter knows on one path through a region, and how that path leaves it.

// What a path has done but not yet counted, packed so that masking out the instructions leaves the transfers.
export const ONE_LOAD = 1;
export const ONE_INSTRUCTION = 1 << 8;
export const ONE_STORE = 1 << 16;
export const TRANSFER_BITS = 0xff00ff;

export interface Path {
  uncounted: number;
  /** The registers whose locals are valid. */
  inLocals: number;
  /** The block of code in which another fetch would change nothing in the caches. */
  fetchedBlock?: number;
  hasUsedFloats?: boolean;
}

export const budgetLeft = ({ uncounted }: Path): string => `budget - ${(uncounted >> 8) & 255} | 0`;

export const exit = (pc: number, { uncounted }: Path): string =>
  `pc = ${pc}; uncounted = ${uncounted}; break dispatch;`;

/** Leaves the instruction at `pc` to the interpreter. */
export const bailOutIf = (condition: string, pc: number, path: Path): string =>
  `if (${condition}) { ${exit(pc | 1, path)} }`;

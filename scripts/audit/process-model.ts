// A process as the auditor knows it.

import type { Trap } from '../../machine/hardware.ts';
import type { SystemCallName } from '../../kernel/syscalls/numbers.ts';
import { type Shared, SpaceModel } from './memory-model.ts';

export interface Call {
  readonly name: SystemCallName | undefined;
  readonly args: readonly number[];
  /** The path that it names, read when it was made. */
  readonly path: string;
  /** What the kernel has read, from the process or for it, and not yet passed on. */
  data: Uint8Array;
  /** For a `read` of a file: where in the file `data` starts. */
  dataOffset?: number;
}

export class ProcessModel {
  space = new SpaceModel();
  /** Only descriptors of files. A stale one does no harm, as the call that uses it fails. */
  files = new Map<number, Shared>();
  /** What it must resume with. Undefined while a new program is being set up. */
  context: { registers: Int32Array; pc: number } | undefined;
  lastTrap: Trap | undefined;
  call: Call | undefined;
  trapsWithoutProgress = 0;

  constructor(
    readonly pid: number,
    readonly parent: number,
  ) {}
}

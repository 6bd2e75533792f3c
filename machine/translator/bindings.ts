// What translated code refers to by name.

import type { Hart } from '../cpu/hart.ts';
import type { Fpu } from '../fpu/fpu.ts';
import type { Memory } from '../memory.ts';
import type { SlowPath } from './slow-path.ts';
import type { MissBurst } from './miss-burst.ts';
import type { Shortcuts } from './shortcuts.ts';
import type { Tracking } from './tracker.ts';

export interface Bindings extends Arrays, Fpu, Tracking {
  readonly hart: Hart;
  readonly imul: typeof Math.imul;
  readonly inBurst: MissBurst['access'];
  readonly assist: SlowPath['assist'];
}

interface Arrays
  extends
    Pick<Hart, 'registers' | 'floats'>,
    Pick<Memory, 'bytes' | 'halves' | 'words' | 'view'>,
    Pick<Shortcuts, 'fetch' | 'load' | 'store'> {
  readonly doubles: Float64Array;
  readonly signedBytes: Int8Array;
  readonly signedHalves: Int16Array;
  readonly longs: Float64Array;
  readonly tally: Int32Array;
}

export function arraysOf(hart: Hart, memory: Memory, { fetch, load, store }: Shortcuts, tally: Int32Array): Arrays {
  const { registers, floats } = hart;
  const { bytes, halves, words, view } = memory;
  return {
    ...{ registers, floats, bytes, halves, words, view, fetch, load, store, tally },
    doubles: new Float64Array(floats.buffer, 0, 32),
    signedBytes: new Int8Array(bytes.buffer),
    signedHalves: new Int16Array(bytes.buffer),
    longs: new Float64Array(bytes.buffer),
  };
}

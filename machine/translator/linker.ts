// Turns a region's source into a function of the host, tied to one machine's arrays.

import type { Hart } from '../cpu/hart.ts';
import type { Fpu } from '../fpu/fpu.ts';
import type { Assistant } from './assistant.ts';
import type { Translation } from './code-page.ts';
import type { MissBurst } from './miss-burst.ts';
import type { Tracking } from './tracker.ts';

/** What translated code refers to by name. */
export interface Bindings extends Fpu, Tracking {
  readonly hart: Hart;
  readonly registers: Int32Array;
  readonly floats: Int32Array;
  readonly doubles: Float64Array;
  readonly tally: Int32Array;
  readonly load: Int32Array;
  readonly store: Int32Array;
  readonly bytes: Uint8Array;
  readonly halves: Uint16Array;
  readonly words: Int32Array;
  readonly view: DataView;
  readonly inBurst: MissBurst['access'];
  readonly assist: Assistant['assist'];
}

let serialNumber = 0;

/** The source is made of templates and numbers only; no text of a user's gets into it. */
export function link(source: string, bindings: Bindings): Translation['run'] {
  const scope = { ...bindings, imul: Math.imul };
  // The host compiles the arrays' addresses into a function only if it has never seen that source before.
  const body = `'use strict'; // ${serialNumber++}\nreturn (${source});`;
  return new Function(...Object.keys(scope), body)(...Object.values(scope));
}

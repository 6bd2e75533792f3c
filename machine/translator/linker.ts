// Turns a region's source into a function of the host, tied to one machine's arrays.

import type { Hart } from '../cpu/hart.ts';
import type { Fpu } from '../fpu/fpu.ts';
import { hex } from '../machine-check.ts';
import type { Assistant } from './assistant.ts';
import { placeOf, PLACES, type Translation } from './code-page.ts';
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
  readonly longs: Float64Array;
  readonly view: DataView;
  readonly inBurst: MissBurst['access'];
  readonly assist: Assistant['assist'];
}

const LOCALS = ['a', 'p', 'd', ...Array.from({ length: 31 }, (_, i) => `x${i + 1}`)];
let serialNumber = 0;

/** The body is made of templates and numbers only; no text of a user's gets into it. */
export function link(entries: readonly number[], body: string, bindings: Bindings): Translation['run'] {
  const entryNumbers = new Uint8Array(PLACES);
  entries.forEach((pc, index) => (entryNumbers[placeOf(pc)] = index + 1));
  const words = new Set(body.match(/[a-z]\w*/g));
  const used = Object.entries({ ...bindings, entryNumbers, imul: Math.imul }).filter(([name]) => words.has(name));
  // The host compiles the arrays' addresses into a function only if it has never seen that source before,
  // and within nested loops only if it has them in locals.
  const locals = [...LOCALS.filter((name) => words.has(name)), ...used.map(([name]) => `${name} = $${name}`)];
  const source = `'use strict'; // ${serialNumber++}
return (function region_${hex(entries[0])}(pc) {\nvar ${locals.join(', ')};\n${body}\n});`;
  return new Function(...used.map(([name]) => `$${name}`), source)(...used.map(([, value]) => value));
}

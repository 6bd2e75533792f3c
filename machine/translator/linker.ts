// Turns a region's source into a function of the host, tied to one machine's arrays.

import { hex } from '../machine-check.ts';
import type { Bindings } from './bindings.ts';
import type { Plan, Run } from './code-page.ts';
import type { Region } from './flow-graph.ts';
import { stubName, originOf, pageName } from './linkage.ts';
import { PLACES } from './profile.ts';

const LOCALS = /\b[xw]\d+(?= =)/g;
let serialNumber = 0;

/** The body is made of templates and numbers only; no text of a user's gets into it. */
export function link({ region, stubs }: Plan, body: string, bindings: Bindings): Run {
  const names: string[] = [];
  const values: unknown[] = [];
  function bind(value: unknown, name: string): void {
    if (!body.includes(name)) return;
    names.push(name);
    values.push(value);
  }
  for (const name in bindings) bind(bindings[name as keyof Bindings], name);
  stubs.forEach((stub, pc) => bind(stub, stubName(pc)));
  region.pages.forEach((page) => bind(page, pageName(page)));
  if (body.includes('entryNumbers')) bind(numbered(region), 'entryNumbers');
  // The host compiles the arrays' addresses into a function only if it has never seen that source before,
  // and within nested loops only if it has them in locals.
  const locals = ['a, p, i, d, t, h', ...new Set(body.match(LOCALS)), ...names.map((name) => `${name} = $${name}`)];
  const source = `'use strict'; // ${serialNumber++}
return (function region_${hex(region.entries[0])}(pc, depth) {\nvar ${locals.join(', ')};\n${body}\n});`;
  return new Function(`$${names.join(', $')}`, source)(...values);
}

function numbered(region: Region): Uint8Array {
  const origin = originOf(region);
  const numbers = new Uint8Array(Math.max(...region.pages.map(({ base }) => base - origin)) / 2 + PLACES);
  region.entries.forEach((pc, index) => (numbers[(pc - origin) / 2] = index + 1));
  return numbers;
}

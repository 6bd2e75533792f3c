// The JavaScript for all that an instruction does but jump. An indirect jump leaves its target in `pc`.

import { encode } from '../encoding/encode.ts';
import type { LegalOp } from '../encoding/instructions.ts';
import { fpuEntryFor } from '../fpu/fpu.ts';
import type { Plan } from './code-page.ts';
import { SECOND_FETCHES } from './dispatcher.ts';
import type { Node } from './flow-graph.ts';
import { ONE_INSTRUCTION, type Path } from './path.ts';
import { fetch, locate, straddles } from './references.ts';
import { FLOAT_TRANSFERS, LOADS, ON_IMMEDIATE, ON_REGISTERS, STORES } from './templates.ts';
import { literal, local, moveFloat, offsetFrom, read, write } from './templates.ts';

export function operate(node: Node, path: Path, plan: Plan): void {
  const { step } = node;
  const { kind, op, rd, imm } = step;
  const a = local(step.rs1);
  const b = local(step.rs2);
  path.begin(node);
  path.load(step.reads);
  fetch(node, path, plan.tracking);

  let result: string | undefined;
  if (kind === 'immediate') result = ON_IMMEDIATE[op](a, literal(imm));
  else if (kind === 'registers') result = ON_REGISTERS[op](a, b);
  else if (kind === 'upper') result = literal(op === 'lui' ? imm | 0 : step.target);
  else if (kind === 'jal' || kind === 'jalr') result = literal(step.next);
  else if (kind === 'load') result = read(LOADS[op], locate(node, LOADS[op].size, false, path, plan));
  else if (kind === 'store') path.write(write(STORES[op], locate(node, STORES[op].size, true, path, plan), b));
  else if (kind === 'floatTransfer') transferFloat(node, path, plan);
  else if (kind === 'float') computeFloat(node, path);
  if (kind === 'jalr') path.write(`pc = (${offsetFrom(a, imm)}) & -2;`);
  if (result !== undefined) path.assign(rd, result);

  path.uncounted += ONE_INSTRUCTION;
  if (straddles(step)) {
    path.write(`tally[${SECOND_FETCHES}]++;`);
    path.commit();
  }
}

function transferFloat(node: Node, path: Path, plan: Plan): void {
  const { size, isStore } = FLOAT_TRANSFERS[node.step.op];
  const isAligned = locate(node, size, isStore, path, plan) !== undefined;
  path.write(moveFloat(node.step, isAligned));
  if (!isStore) markFloatsUsed(path);
}

/** The unit works on the register file itself. */
function computeFloat(node: Node, path: Path): void {
  const { step } = node;
  path.standAt(node);
  path.bailOutIf(`!${fpuEntryFor(step.op)}(${encode(step.op as LegalOp, step) | 0})`, node);
  markFloatsUsed(path);
  if (step.rd === 0) path.write('registers[0] = 0;');
  path.forget(step.writes);
}

function markFloatsUsed(path: Path): void {
  if (!path.hasUsedFloats) path.write('hart.usesFloats = true;');
  path.hasUsedFloats = true;
  path.commit();
}

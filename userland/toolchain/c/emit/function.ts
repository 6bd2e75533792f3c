// Writes a function's assembly: the prologue, the blocks and the epilogue, with what the debugger needs.

import { allocate } from '../allocate/allocate.ts';
import { layOutFrame, type Frame } from '../allocate/frame.ts';
import { addCallerSaves } from '../allocate/caller-saves.ts';
import { VariableRanges } from '../debug/variable-ranges.ts';
import { liveness } from '../ir/flow.ts';
import type { Procedure, Register } from '../ir/ir.ts';
import { fitsImmediate, nameOf, STACK_POINTER } from '../ir/machine.ts';
import { announce } from './data.ts';
import { addTo, Speller } from './instructions.ts';
import type { Output } from './output.ts';

export function emitFunction(out: Output, procedure: Procedure): VariableRanges {
  const { entity, blocks, namedBlocks } = procedure;
  addCallerSaves(procedure);
  const live = liveness(procedure);
  const allocation = allocate(procedure, live);
  const frame = layOutFrame(procedure, allocation);
  const labels = blocks.map(() => out.newLabel());
  const speller = new Speller(out, allocation, frame, ({ index }) => labels[index]);
  const variableRanges = new VariableRanges(procedure, allocation, live, out);

  announce(out, entity, '.text', '"ax",@progbits', 4);
  variableRanges.begin();
  out.line('.cfi_startproc');
  out.location(entity.at);
  for (const line of prologue(frame)) out.line(line);
  let located = entity.at;
  for (const block of blocks) {
    const isOnlyFallenInto =
      block.predecessors.length < 2 && block.predecessors.every(({ index }) => index === block.index - 1);
    if (!isOnlyFallenInto) out.label(labels[block.index]);
    if (namedBlocks.has(block)) out.label(namedBlocks.get(block)!);
    variableRanges.enter(block);
    for (const instruction of block.instructions) {
      const returns = instruction.operation === 'return';
      const lines = returns ? epilogue(frame) : speller.spell(instruction, blocks[block.index + 1]);
      variableRanges.pass(instruction, lines.length > 0);
      if (lines.length > 0 && instruction.at !== located) out.location((located = instruction.at));
      for (const line of lines) out.line(line);
    }
  }
  for (const [block, name] of namedBlocks) if (block.index < 0) out.label(name);
  variableRanges.finish();
  out.line('.cfi_endproc');
  out.line(`.size ${entity.label}, .-${entity.label}`);
  return variableRanges;
}

/** A large frame is opened in two steps, so that the saved registers stay within an immediate's reach. */
const firstStep = ({ size, topSize }: Frame): number => (fitsImmediate(size) ? size : topSize);

const moveStack = (from: number, to: number): string[] =>
  from === to ? [] : [...addTo('sp', 'sp', from - to), `.cfi_def_cfa_offset ${to}`];

const moveBase = (from: Register, to: Register): string[] =>
  from === to ? [] : [`mv ${nameOf(to)}, ${nameOf(from)}`, `.cfi_def_cfa_register ${to}`];

function prologue(frame: Frame): string[] {
  const step = firstStep(frame);
  return [
    ...moveStack(0, step),
    ...frame.saved.map(({ register, offset }) => `sw ${nameOf(register)}, ${step + offset}(sp)`),
    ...frame.saved.map(({ register, offset }) => `.cfi_offset ${register}, ${offset}`),
    ...moveStack(step, frame.size),
    ...moveBase(STACK_POINTER, frame.base),
  ];
}

function epilogue(frame: Frame): string[] {
  const step = firstStep(frame);
  return [
    ...moveBase(frame.base, STACK_POINTER),
    ...moveStack(frame.size, step),
    ...frame.saved.map(({ register, offset }) => `lw ${nameOf(register)}, ${step + offset}(sp)`),
    ...frame.saved.map(({ register }) => `.cfi_restore ${register}`),
    ...moveStack(step, 0),
    'ret',
  ];
}

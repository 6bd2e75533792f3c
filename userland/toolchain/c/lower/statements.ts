// Lowers statements to blocks and jumps.

import type { Block, Case, Expression, Statement, StatementOf } from '../check/tree.ts';
import { newBlock } from '../ir/builder.ts';
import type { BasicBlock } from '../ir/ir.ts';
import type { Comparison } from '../operators.ts';
import { isSigned, sizeOf } from '../types/types.ts';
import { goesByAddress } from './abi.ts';
import { asTest, branchOnTest } from './arithmetic.ts';
import { lowerAsm } from './asm.ts';
import { asWords } from './calls.ts';
import type { Lowering, Value } from './context.ts';
import { branchOn, constantWords, evaluate } from './expressions.ts';
import { copyMemory } from './memory.ts';
import { initialise } from './places.ts';
import { allocateArray, freeArrays } from './stack.ts';

/** A switch searches its cases by halves until this many are left. A table would add references to memory. */
const CASES_TESTED_IN_TURN = 3;

/** A statement expression has a `result`, which is worked out inside the block's scope. */
export function lowerBlock(lowering: Lowering, { body, variables }: Block, result?: Expression): Value {
  const outer = lowering.scope;
  const outerArrays = lowering.stackMarks.length;
  if (variables.length > 0 && variables !== outer.variables) {
    lowering.scope = { parent: outer, variables, children: [] };
    outer.children.push(lowering.scope);
  }
  for (const variable of variables) if (variable.label) lowering.procedure.references.add(variable);
  for (const statement of body) lowerStatement(lowering, statement);
  const value = result ? evaluate(lowering, result) : [];
  freeArrays(lowering, outerArrays);
  lowering.stackMarks.length = outerArrays;
  lowering.scope = outer;
  return value;
}

function lowerStatement(lowering: Lowering, statement: Statement): void {
  lowering.at = statement.at;
  switch (statement.kind) {
    case 'block':
      return void lowerBlock(lowering, statement);
    case 'expression':
      return void evaluate(lowering, statement.value);
    case 'initialise':
      return void initialise(lowering, statement.entity, statement.values);
    case 'allocate':
      return allocateArray(lowering, statement.entity, evaluate(lowering, statement.size)[0]);
    case 'if':
      return lowerIf(lowering, statement);
    case 'loop':
      return lowerLoop(lowering, statement);
    case 'switch':
      return lowerSwitch(lowering, statement);
    case 'label':
      return void lowering.start(lowering.blockFor(statement.label));
    case 'goto':
      freeArrays(lowering, statement.label.arrays);
      return lowering.jump(lowering.blockFor(statement.label));
    case 'computedGoto':
      return lowering.finish(
        'jumpTo',
        [...evaluate(lowering, statement.value)],
        [...lowering.procedure.namedBlocks.keys()],
      );
    case 'return':
      return lowerReturn(lowering, statement);
    case 'asm':
      return lowerAsm(lowering, statement);
  }
}

function lowerIf(lowering: Lowering, { arms, otherwise }: StatementOf<'if'>): void {
  const end = newBlock();
  for (const { at, test, body } of arms) {
    const [yes, no] = [newBlock(), newBlock()];
    lowering.at = at;
    branchOn(lowering, test, yes, no);
    lowering.start(yes);
    lowerStatement(lowering, body);
    lowering.jump(end);
    lowering.start(no);
  }
  if (otherwise) lowerStatement(lowering, otherwise);
  lowering.start(end);
}

/** The test goes at the bottom, so that each turn takes one branch. */
function lowerLoop(lowering: Lowering, { at, testsFirst, test, step, body, next, exit }: StatementOf<'loop'>): void {
  const { blocks, loops } = lowering.procedure;
  const repeats = test?.kind !== 'constant' || test.value !== 0n;
  const [entry, top, bottom] = [lowering.block, newBlock(), newBlock()];
  lowering.jump(testsFirst ? bottom : top);
  lowering.loopDepth += Number(repeats);
  lowering.start(top);
  lowerStatement(lowering, body);
  lowering.start(lowering.blockFor(next));
  lowering.at = (step ?? test)?.at ?? at;
  if (step) evaluate(lowering, step);
  lowering.start(bottom);
  lowering.at = test?.at ?? at;
  if (test) branchOn(lowering, test, top, lowering.blockFor(exit));
  else lowering.jump(top);
  lowering.loopDepth -= Number(repeats);
  if (repeats) loops.push({ entry, blocks: blocks.slice(top.index) });
  lowering.start(lowering.blockFor(exit));
}

function lowerSwitch(lowering: Lowering, { value, cases, body, otherwise, exit }: StatementOf<'switch'>): void {
  const { type } = value;
  const subject = evaluate(lowering, value);
  function jumpIf(operator: Comparison, bound: bigint, target: BasicBlock): void {
    const onward = newBlock();
    branchOnTest(
      lowering,
      asTest(operator, subject, constantWords(lowering, bound, type), isSigned(type)),
      target,
      onward,
    );
    lowering.start(onward);
  }
  function search(among: readonly Case[]): void {
    if (among.length > CASES_TESTED_IN_TURN) {
      const [middle, upperHalf] = [among.length >> 1, newBlock()];
      jumpIf('>=', among[middle].low, upperHalf);
      search(among.slice(0, middle));
      lowering.start(upperHalf);
      return search(among.slice(middle));
    }
    for (const { low, high, label } of among) {
      if (low !== high) jumpIf('<', low, lowering.blockFor(otherwise));
      jumpIf(low === high ? '==' : '<=', high, lowering.blockFor(label));
    }
    lowering.jump(lowering.blockFor(otherwise));
  }
  search(cases);
  lowerStatement(lowering, body);
  lowering.start(lowering.blockFor(exit));
}

function lowerReturn(lowering: Lowering, { value }: StatementOf<'return'>): void {
  if (value && goesByAddress(value.type))
    copyMemory(lowering, lowering.result[0], evaluate(lowering, value)[0], sizeOf(value.type));
  else if (value) lowering.moveValue(lowering.result, asWords(lowering, value));
  lowering.jump(lowering.exit);
}

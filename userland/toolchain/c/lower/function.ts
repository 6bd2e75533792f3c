// Lowers a whole function: receiving its arguments, its body, and giving back its result.

import type { Entity, FunctionDefinition } from '../check/tree.ts';
import { pruneBlocks } from '../ir/flow.ts';
import { FIRST_VIRTUAL, type Procedure, type Register } from '../ir/ir.ts';
import { ARGUMENTS, ZERO } from '../ir/machine.ts';
import { warn } from '../lex/token.ts';
import { sizeOf, type FunctionType } from '../types/types.ts';
import { goesByAddress, offsetOfWord, placeArguments, wordCount } from './abi.ts';
import { scalarFromWords } from './calls.ts';
import { Lowering } from './context.ts';
import { storeWords } from './memory.ts';
import { placeOfEntity, write } from './places.ts';
import { lowerBlock } from './statements.ts';

export function lowerFunction(entity: Entity, definition: FunctionDefinition, uniqueNumber: () => number): Procedure {
  const { parameters, body, closingBrace } = definition;
  const type = entity.type as FunctionType;
  const procedure: Procedure = {
    entity,
    blocks: [],
    namedBlocks: new Map(),
    loops: [],
    registerCount: FIRST_VIRTUAL,
    variableRegisters: new Set(),
    floatRegisters: new Set(),
    saveSlots: new Map(),
    storage: new Map(),
    lengths: new Map(),
    growsStack: false,
    slots: [],
    outgoingBytes: 0,
    scope: { parent: undefined, variables: body.variables, children: [] },
    references: new Set(),
  };
  const lowering = new Lowering(procedure, uniqueNumber);
  for (const label of definition.addressedLabels)
    procedure.namedBlocks.set(lowering.blockFor(label), label.address!.label!);
  const hiddenResult = goesByAddress(type.result);
  lowering.result = Array.from({ length: wordCount(type.result) }, () => lowering.newRegister());
  if (hiddenResult) lowering.move(lowering.result[0], ARGUMENTS[0]);
  receiveArguments(lowering, type, parameters);
  lowerBlock(lowering, body);

  lowering.at = closingBrace;
  const end = lowering.block;
  const results = hiddenResult ? [] : ARGUMENTS.slice(0, lowering.result.length);
  // C asks this of main only, but it makes any missing return harmless.
  if (!hiddenResult) lowering.moveValue(lowering.result, [ZERO, ZERO]);
  lowering.start(lowering.exit);
  lowering.moveValue(results, lowering.result);
  lowering.finish('return', results);
  pruneBlocks(procedure);
  if (end.index >= 0 && type.result.kind !== 'void' && entity.name !== 'main')
    warn(closingBrace, `'${entity.name}' can reach its end without returning a value`);
  return procedure;
}

function receiveArguments(lowering: Lowering, type: FunctionType, parameters: readonly Entity[]): void {
  const { places, next } = placeArguments(
    parameters.map((each) => each.type),
    parameters.length,
    type.result,
  );
  const onStack = (offset: number): Register => lowering.slotAddress({ size: 4, alignment: 4, offset });
  if (type.variadic) {
    lowering.variadicOffset = offsetOfWord(next);
    for (let word = next; word < ARGUMENTS.length; word++)
      lowering.store(4, onStack(offsetOfWord(word)), ARGUMENTS[word]);
  }
  parameters.forEach((parameter, index) => {
    const words = places[index].map((place) =>
      'register' in place ? lowering.copy(place.register) : lowering.load(4, false, onStack(place.offset)),
    );
    if (goesByAddress(parameter.type))
      lowering.keep(parameter, { kind: 'indirect', registers: [lowering.newRegister()] });
    const place = placeOfEntity(lowering, parameter);
    if ('registers' in place) write(lowering, place, scalarFromWords(lowering, words, parameter.type));
    else if (goesByAddress(parameter.type)) lowering.move(place.address, words[0]);
    else storeWords(lowering, place.address, sizeOf(parameter.type), words);
  });
}

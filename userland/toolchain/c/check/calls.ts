// Checks a call against the function's type.

import { fail, whereIs, type Token } from '../lex/token.ts';
import { describe } from '../types/describe.ts';
import { assignable, passed, requireComplete, valueOf } from './conversions.ts';
import { checkFormat } from './formats.ts';
import type { Expression } from './tree.ts';

export function call(target: Expression, given: readonly Expression[], open: Token): Expression {
  const callee = valueOf(target);
  const entity = target.kind === 'entity' ? target.entity : undefined;
  const name = entity?.name ? `'${entity.name}'` : 'this';
  const signature = callee.type.kind === 'pointer' ? callee.type.target : undefined;
  if (signature?.kind !== 'function') fail(open, `${name} is not a function: it has type ${describe(target.type)}`);

  const { parameters, variadic, result } = signature;
  if (parameters && (given.length < parameters.length || (given.length > parameters.length && !variadic))) {
    const wanted = `${variadic ? 'at least ' : ''}${parameters.length} argument${parameters.length === 1 ? '' : 's'}`;
    const declared = entity ? ` (it is declared at ${whereIs(entity.at)})` : '';
    fail(given[parameters.length]?.at ?? target.at, `${name} takes ${wanted}, but is given ${given.length}${declared}`);
  }
  if (result.kind !== 'void') requireComplete(result, open);
  const args = given.map((argument, index) =>
    parameters?.[index]
      ? assignable(argument, parameters[index], `parameter ${index + 1} of ${name}`)
      : passed(valueOf(argument)),
  );
  if (entity?.external && variadic && parameters) checkFormat(entity.name, given.slice(parameters.length - 1));
  return { kind: 'call', type: result, at: target.at, callee, signature, args };
}

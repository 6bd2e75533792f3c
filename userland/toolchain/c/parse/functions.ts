// Function definitions, in the old style too.

import { convert, requireComplete } from '../check/conversions.ts';
import type { Scope } from '../check/scopes.ts';
import type { Entity, Statement } from '../check/tree.ts';
import { fail, objectTo, unsupported, whereIs, type Token } from '../lex/token.ts';
import { compatible, passedAs } from '../types/compatible.ts';
import { INT, isScalar, unqualified, type FunctionType, type Type } from '../types/types.ts';
import { asParameter, declarator, type Declarator } from './declarators.ts';
import { checkJumps } from './jumps.ts';
import type { OpenFunction, Parser } from './parser.ts';
import { specifiers } from './specifiers.ts';
import { block } from './statements.ts';

export const seesDefinition = (parser: Parser, parameters: Scope): boolean =>
  parser.sees('{') || (parameters.untyped.length > 0 && parser.seesType());

/** An old-style definition takes the parameters of an earlier prototype, even those that promotion would change. */
export function withPrototype({ linkage }: Parser, { name, type, parameters }: Declarator): Type {
  const earlier = linkage.find(name!.text)?.type;
  if (!parameters?.untyped.length || type.kind !== 'function' || earlier?.kind !== 'function') return type;
  return { ...earlier, result: type.result };
}

/** `scope` holds the parameters. */
export function defineFunction(parser: Parser, entity: Entity, name: Token, type: FunctionType, scope: Scope): void {
  if (parser.scope.parent) unsupported(name, 'a function inside a function', "is a '}' missing above?");
  if (entity.definition) fail(name, `'${name.text}' is already defined at ${whereIs(entity.at)}`);
  const declared = type.parameters ? scope.variables.splice(0) : oldStyleParameters(parser, scope);
  const promised = (entity.type as FunctionType).parameters;
  if (promised && promised.length !== declared.length)
    fail(
      name,
      `'${name.text}' has ${declared.length || 'no'} parameters here, but ${promised.length} at ${whereIs(entity.at)}`,
    );
  entity.at = name;
  for (const parameter of declared) requireComplete(parameter.type, parameter.at);
  if (type.result.kind !== 'void') requireComplete(type.result, name);

  // In the old style an argument arrives promoted, so a narrower parameter is a variable that starts with its value.
  const narrowings: Statement[] = [];
  const parameters = declared.map((variable, index): Entity => {
    const { at } = variable;
    const passed = unqualified(promised?.[index] ?? passedAs(variable.type));
    if (type.parameters || compatible(passed, unqualified(variable.type))) return variable;
    if (!isScalar(passed) || !isScalar(variable.type)) fail(at, `'${variable.name}' has another type in the prototype`);
    const argument: Entity = { kind: 'entity', name: '', type: passed, at };
    const value = convert({ kind: 'entity', type: passed, at, entity: argument }, variable.type);
    narrowings.push({ kind: 'initialise', at, entity: variable, values: [{ offset: 0, value }] });
    scope.variables.push(variable);
    return argument;
  });

  const open: OpenFunction = { entity, type, resumes: false, labels: new Map() };
  parser.function = open;
  const body = block(parser, scope);
  parser.function = undefined;
  checkJumps(open);
  entity.definition = {
    parameters,
    body: { ...body, body: [...narrowings, ...body.body] },
    closingBrace: parser.previous,
    resumes: open.resumes,
    addressedLabels: [...open.labels.values()].map(({ label }) => label).filter(({ address }) => address),
  };
}

function oldStyleParameters(parser: Parser, scope: Scope): Entity[] {
  function declare(name: Token, type: Type): Entity {
    const entity: Entity = { kind: 'entity', name: name.text, type: asParameter(type), at: name };
    scope.declare(name, entity);
    return entity;
  }
  function declaration(): void {
    const base = specifiers(parser).type;
    parser.commaSeparated(() => {
      const [{ name, type }, lengths] = parser.withLengths(() => declarator(parser, base, 'named'));
      if (!scope.untyped.some(({ text }) => text === name!.text))
        fail(name!, `'${name!.text}' is not one of the parameters`);
      scope.lengths.push(...lengths);
      declare(name!, type);
    });
    parser.expect(';');
  }
  while (!parser.sees('{')) parser.inScope(declaration, scope);
  return scope.untyped.map((name) => {
    const meaning = scope.names.get(name.text);
    if (meaning?.kind === 'entity') return meaning;
    objectTo(name, `the parameter '${name.text}' needs a type`);
    return declare(name, INT);
  });
}

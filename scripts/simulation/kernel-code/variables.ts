// Finds the variables of a piece of JavaScript, and the scope that each one belongs to.

import type { AnyNode, Identifier } from 'acorn';
import { ancestor } from 'acorn-walk';

export function namesIn(node: AnyNode | null | undefined): string[] {
  switch (node?.type) {
    case 'Identifier':
      return [node.name];
    case 'ObjectPattern':
      return node.properties.flatMap((property) => namesIn(property.type === 'Property' ? property.value : property));
    case 'ArrayPattern':
      return node.elements.flatMap(namesIn);
    case 'AssignmentPattern':
      return namesIn(node.left);
    case 'RestElement':
      return namesIn(node.argument);
    default:
      return [];
  }
}

export function declaredBy(node: AnyNode | null | undefined): string[] {
  if (node?.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  if (node?.type === 'ExportNamedDeclaration' || node?.type === 'ExportDefaultDeclaration')
    return declaredBy(node.declaration);
  return node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration' ? namesIn(node.id) : [];
}

/** Leaves out imports, and each `var` that is hoisted from an inner block. */
function declaredIn(node: AnyNode): string[] {
  if (node.type === 'Program' || node.type === 'BlockStatement' || node.type === 'StaticBlock')
    return node.body.flatMap(declaredBy);
  if (node.type === 'SwitchStatement') return node.cases.flatMap(({ consequent }) => consequent.flatMap(declaredBy));
  if (node.type === 'ForStatement') return declaredBy(node.init);
  if (node.type === 'ForInStatement' || node.type === 'ForOfStatement') return declaredBy(node.left);
  if (node.type === 'CatchClause') return namesIn(node.param);
  if (node.type === 'ClassExpression') return namesIn(node.id);
  return 'params' in node ? [node.id, ...node.params].flatMap(namesIn) : [];
}

/** One place where a variable is declared, read or written. */
export interface Variable {
  readonly node: Identifier;
  readonly parent: AnyNode;
  /** Whether the variable is imported or global. */
  readonly isFree: boolean;
}

/** `topLevel` has the names that are declared outside every block and function. */
export function variablesIn(program: AnyNode): { variables: Variable[]; topLevel: ReadonlySet<string> } {
  const scopes = new Map<AnyNode, Set<string>>();
  const scopeOf = (node: AnyNode): Set<string> =>
    scopes.get(node) ?? scopes.set(node, new Set(declaredIn(node))).get(node)!;
  const found: { node: Identifier; path: AnyNode[] }[] = [];
  const note = (node: AnyNode, _state: unknown, path: AnyNode[]): void => {
    if (node.type === 'Identifier' && path.at(-2)!.type !== 'ExportAllDeclaration')
      found.push({ node, path: [...path] });
  };
  ancestor(program, {
    Identifier: note,
    Pattern: note,
    VariableDeclaration(node, _state, path) {
      if (node.kind !== 'var') return;
      const body = path.findLast((each, at) => each.type === 'StaticBlock' || (at > 0 && 'params' in path[at - 1]));
      for (const name of declaredBy(node)) scopeOf(body ?? program).add(name);
    },
  });

  const variables = found.map(({ node, path }) => {
    const declares = (outer: AnyNode, at: number): boolean =>
      scopeOf(outer).has(node.name) && !(outer.type === 'SwitchStatement' && path[at + 1] === outer.discriminant);
    return { node, parent: path.at(-2)!, isFree: !path.some(declares) };
  });
  return { variables, topLevel: scopeOf(program) };
}

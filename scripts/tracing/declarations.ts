// Finds the names that JavaScript declares.

import type { AnyNode } from 'acorn';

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
  return node?.type === 'FunctionDeclaration' || node?.type === 'ClassDeclaration' ? namesIn(node.id) : [];
}

/** The compiler renames a variable that hides another, as `page2`, and a class that names itself, as `_Page`. */
export function restoreNames(source: string): (compiled: string) => string {
  const written = new Set(source.match(/[\w$]+/g));
  return (compiled) => {
    const bare = compiled.replace(/^_|\d+$/g, '');
    return !written.has(compiled) && written.has(bare) ? bare : compiled;
  };
}

// Rewrites a kernel's JavaScript so that it counts its own work. Every statement stays on its line.

import type { AnyNode } from 'acorn';
import { full } from 'acorn-walk';
import type MagicString from 'magic-string';

/** Metered code expects these two functions in its scope. */
export const METERS = {
  /** Called on entry to each function, and on each turn of a loop. */
  step: '$step',
  /** Is given a collection that a built-in method goes through with no callback, and returns it. */
  items: '$items',
} as const;

/** `step` is given this as an async generator starts, which no kernel can go on with. */
export const ASYNC_GENERATOR = 'async';
export const NO_ASYNC = 'an `async` generator yields only outside the simulation, so its task would never get on';

/** The compiler's own getter, which is no work of the kernel's. */
const RE_EXPORT = /^\(\) => obj\[(importedName|key)\]$/;
const VISITS_RECEIVER = new Set('indexOf lastIndexOf includes splice toSpliced join reverse sort toSorted'.split(' '));
const MAKES_COLLECTION = new Set('slice concat flat from keys values entries'.split(' '));

/** Brackets round such an expression would stop its `?.` from cutting short what follows. */
function hasOptionalLink(node: AnyNode): boolean {
  if (node.type === 'MemberExpression') return node.optional || hasOptionalLink(node.object);
  return node.type === 'CallExpression' && (node.optional || hasOptionalLink(node.callee));
}

/** The expression, if any, whose size is the cost of `node`. */
function collectionOf(node: AnyNode): AnyNode | undefined {
  if (node.type === 'ArrayExpression')
    return node.elements.some((item) => item?.type === 'SpreadElement') ? node : undefined;
  if (node.type === 'NewExpression') {
    return node.callee.type === 'Identifier' && ['Map', 'Set'].includes(node.callee.name) ? node : undefined;
  }
  if (node.type !== 'CallExpression' || node.callee.type !== 'MemberExpression') return undefined;
  const { object, property, computed } = node.callee;
  if (computed || property.type !== 'Identifier' || object.type === 'Super') return undefined;
  if (VISITS_RECEIVER.has(property.name)) return object;
  return MAKES_COLLECTION.has(property.name) ? node : undefined;
}

/** Edits `text`, of which `tree` is the syntax. */
export function addMeters(tree: AnyNode, text: MagicString): void {
  const wrap = ({ start, end }: AnyNode, before: string, after: string): void => {
    text.prependRight(start, before).appendLeft(end, after);
  };
  const countEntries = (body: AnyNode, isStatement: boolean, what: string = ''): void => {
    if (body.type === 'BlockStatement') text.appendLeft(body.start + 1, `${METERS.step}(${what});`);
    else if (isStatement) wrap(body, `{${METERS.step}();`, '}');
    else wrap(body, `(${METERS.step}(),`, ')');
  };

  full(tree, (node) => {
    switch (node.type) {
      case 'ArrowFunctionExpression':
        return RE_EXPORT.test(text.original.slice(node.start, node.end)) ? undefined : countEntries(node.body, false);
      case 'FunctionDeclaration':
      case 'FunctionExpression':
        return countEntries(node.body, false, node.async && node.generator ? `'${ASYNC_GENERATOR}'` : '');
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement':
        return countEntries(node.body, true);
    }
    const collection = collectionOf(node);
    if (collection && !hasOptionalLink(collection)) wrap(collection, `${METERS.items}((`, '))');
  });
}

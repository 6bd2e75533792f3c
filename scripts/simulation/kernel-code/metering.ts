// Rewrites a kernel's JavaScript so that it counts its own work. Every statement stays on its line.
// Released lab folders hold limits in these units, so what is counted must not change.

import type { AnyNode } from 'acorn';
import { fullAncestor } from 'acorn-walk';
import type MagicString from 'magic-string';
import { NAMES } from './names.ts';
import { PLACES } from './work-counter.ts';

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
  const countEntries = (body: AnyNode, isStatement: boolean, place: number | false): void => {
    const step = `${NAMES.step}(${place || ''})`;
    if (body.type === 'BlockStatement') text.appendLeft(body.start + 1, `${step};`);
    else if (isStatement) wrap(body, `{${step};`, '}');
    else wrap(body, `(${step},`, ')');
  };

  fullAncestor(tree, (node, _state, path) => {
    switch (node.type) {
      case 'ArrowFunctionExpression':
      case 'FunctionDeclaration':
      case 'FunctionExpression':
        return countEntries(node.body, false, node.async && node.generator && PLACES.startOfAsyncGenerator);
      case 'WhileStatement':
      case 'DoWhileStatement':
      case 'ForStatement':
      case 'ForInStatement':
      case 'ForOfStatement': {
        const isInGenerator = path.findLast((outer) => 'generator' in outer)?.generator ?? false;
        return countEntries(node.body, true, isInGenerator && PLACES.loopInGenerator);
      }
    }
    const collection = collectionOf(node);
    if (collection && !hasOptionalLink(collection)) wrap(collection, `(${NAMES.items}((`, ')))');
  });
}

// Rewrites a kernel's JavaScript so that it counts its own work. Every statement stays on its line.

import { type AnyNode, parse } from 'acorn';
import { full } from 'acorn-walk';
import MagicString from 'magic-string';
import { UserError } from '../../host/user-error.ts';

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

/** `path` is for messages. The code must be a script, such as a CommonJS module. */
export function metered(path: string, code: string): string {
  const text = new MagicString(code);
  const wrap = ({ start, end }: AnyNode, before: string, after: string): void => {
    text.prependRight(start, before).appendLeft(end, after);
  };
  const countEntries = (body: AnyNode, isStatement: boolean, what: string = ''): void => {
    if (body.type === 'BlockStatement') text.appendLeft(body.start + 1, `${METERS.step}(${what});`);
    else if (isStatement) wrap(body, `{${METERS.step}();`, '}');
    else wrap(body, `(${METERS.step}(),`, ')');
  };

  const names: readonly unknown[] = Object.values(METERS);
  const tree = parse(code, {
    ecmaVersion: 'latest',
    allowReturnOutsideFunction: true,
    onToken(token) {
      const name = code.slice(token.start, token.end);
      if (names.includes(name)) throw new UserError(`${path}: the name ${name} is kept for counting the kernel's work`);
    },
  });
  full(tree, (node) => {
    switch (node.type) {
      case 'FunctionDeclaration':
      case 'FunctionExpression':
      case 'ArrowFunctionExpression':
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
  return text.toString();
}

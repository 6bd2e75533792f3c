// Evaluates a JavaScript expression as a line of the kernel would.

import { type AnyNode, parseExpressionAt } from 'acorn';
import { full } from 'acorn-walk';
import * as hardware from '../../../machine/hardware.ts';
import { messageOf, UserError } from '../../common/user-error.ts';
import { NAMES } from '../../simulation/kernel-code/names.ts';
import { sees, type Site } from '../../simulation/kernel-code/sites.ts';
import { type Call, variableOf } from '../../simulation/kernel-code/tracer.ts';

export class UnknownName extends UserError {}

const MAX_LENGTH = 2000;
const EVERYWHERE: Record<string, unknown> = {
  ...hardware,
  undefined,
  NaN,
  Infinity,
  Math,
  Number,
  String,
  Object,
  Array,
  JSON,
};
const HARMLESS_METHODS = ['has', 'includes', 'startsWith', 'endsWith', 'toString'];

function parsed(text: string): AnyNode {
  if (text.trim() === '') throw new UserError('An expression is missing.');
  if (text.length > MAX_LENGTH) throw new UserError(`An expression can have at most ${MAX_LENGTH} characters.`);
  let tree: AnyNode;
  try {
    tree = parseExpressionAt(`(${text}\n)`, 0, { ecmaVersion: 'latest', preserveParens: true });
  } catch {
    throw new UserError(
      `"${text}" is not an expression that the debugger can evaluate. Write TypeScript without types, "as" or a final "!".`,
    );
  }
  if (tree.type !== 'ParenthesizedExpression' || tree.end < text.length + 3)
    throw new UserError('A ")" has no matching "(".');
  return tree.expression;
}

function isHarmless(callee: AnyNode): boolean {
  if (callee.type === 'Identifier') return Object.hasOwn(EVERYWHERE, callee.name);
  if (callee.type !== 'MemberExpression' || callee.property.type !== 'Identifier') return false;
  return (
    HARMLESS_METHODS.includes(callee.property.name) ||
    (callee.object.type === 'Identifier' && callee.object.name === 'Math')
  );
}

function imported({ site, read }: Call, name: string): unknown {
  const holder = [Object(read(NAMES.imports)), EVERYWHERE].find((each) => Object.hasOwn(each, name));
  if (!holder) throw new UnknownName(`There is no "${name}" in ${site.function.name}.`);
  return holder[name];
}

function valueOf(call: Call, name: string): unknown {
  if (!sees(call.site, name)) return imported(call, name);
  try {
    return variableOf(call, name);
  } catch {
    throw new NotSetYet(`${name} has not been set yet.`);
  }
}

export class NotSetYet extends UserError {}

export class KernelExpression {
  readonly tree: AnyNode;
  /** Whether it calls something that might change the kernel or the machine. */
  mayAct = false;
  private readonly names = new Set<string>();
  private readonly run: (this: unknown, scope: object) => unknown;

  constructor(readonly text: string) {
    this.tree = parsed(text);
    full(this.tree, (node) => {
      const deletes = node.type === 'UnaryExpression' && node.operator === 'delete';
      if (deletes || node.type === 'AssignmentExpression' || node.type === 'UpdateExpression') {
        throw new UserError("The kernel's variables cannot be changed. To compare, write ===.");
      }
      if (node.type === 'ImportExpression') throw new UserError('An expression cannot import a module.');
      if (node.type === 'Identifier') this.names.add(node.name);
      if (node.type === 'ThisExpression') this.names.add('this');
      const callee = 'callee' in node ? node.callee : 'tag' in node ? node.tag : undefined;
      if (callee && !isHarmless(callee)) this.mayAct = true;
    });
    this.run = new Function('$scope', `with ($scope) return (${text}\n)`) as typeof this.run;
  }

  /** The last name in it, which says how to show its value: `entry`, or `pageOf` for a call. */
  get lastName(): string {
    let node = this.tree;
    while (node.type === 'ChainExpression' || node.type === 'CallExpression') {
      node = node.type === 'ChainExpression' ? node.expression : node.callee;
    }
    const name = node.type === 'MemberExpression' && !node.computed ? node.property : node;
    return name.type === 'Identifier' ? name.name : '';
  }

  /** A name in it that none of these sites sees, in a file with that source. */
  unknownAt(sites: readonly Site[], source: string): string | undefined {
    const imports =
      source
        .match(/^import [^;]*/gm)
        ?.join(' ')
        .split(/\W+/) ?? [];
    const isKnown = (name: string): boolean =>
      Object.hasOwn(EVERYWHERE, name) || imports.includes(name) || sites.some((site) => sees(site, name));
    return [...this.names].find((name) => !isKnown(name));
  }

  /** Getters and calls run the kernel's code, so do this aside from the run. */
  valueIn(call: Call): unknown {
    const scope = new Proxy(
      {},
      { has: () => true, get: (_, name) => (typeof name === 'string' ? valueOf(call, name) : undefined) },
    );
    try {
      return this.run.call(this.names.has('this') ? valueOf(call, 'this') : undefined, scope);
    } catch (error) {
      throw error instanceof UserError ? error : new UserError(`${this.text} cannot be evaluated: ${messageOf(error)}`);
    }
  }
}

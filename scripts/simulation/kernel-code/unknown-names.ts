// Finds the names that a module uses and nothing declares, for a host that has no type checker.

import { type AnyNode, parse } from 'acorn';
import { ancestor } from 'acorn-walk';
import { declaredBy, namesIn } from './declarations.ts';
import { lineAt } from './tokens.ts';

const EVERYWHERE =
  'module exports require arguments console undefined globalThis parseInt parseFloat isNaN isFinite'.split(' ');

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

/** Warnings, each opening with its place. `code` is the file's JavaScript, not metered. */
export function unknownNames(path: string, code: string): string[] {
  const warnings = new Set<string>();
  const hoisted = Array.from(code.matchAll(/\bvar ([\w$]+)/g), ([, name]) => name);
  const check = (node: AnyNode, _state: unknown, around: AnyNode[]): void => {
    if (node.type !== 'Identifier') return;
    const { name } = node;
    if ([...EVERYWHERE, ...hoisted].includes(name) || (/^[A-Z]/.test(name) && name in globalThis)) return;
    if (around.some((outer) => declaredIn(outer).includes(name))) return;
    const isMember = new RegExp(`\\bthis\\.${name.replaceAll('$', '\\$')}\\b`).test(code);
    const hint = isMember ? `; did you mean this.${name}?` : '';
    warnings.add(`${path}:${lineAt(code, node.start)}: warning: ${name} is not defined here${hint}`);
  };
  ancestor(parse(code, { ecmaVersion: 'latest' }), { Identifier: check, Pattern: check });
  return [...warnings];
}

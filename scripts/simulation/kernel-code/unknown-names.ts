// Finds the names that a module uses and nothing declares, for a host that has no type checker.

import { lineAt } from '../../common/text.ts';
import { NAMES } from './names.ts';
import { parseScript } from './syntax.ts';
import { variablesIn } from './variables.ts';

const GLOBALS = 'module exports require arguments console undefined globalThis parseInt parseFloat isNaN isFinite';
const KNOWN = [...GLOBALS.split(' '), ...Object.values(NAMES)];

/** Returns warnings, each opening with its place. `code` is the compiled module. */
export function unknownNames(path: string, code: string): string[] {
  const warnings = variablesIn(parseScript(code)).variables.flatMap(({ node: { name, start }, isFree }) => {
    if (!isFree || KNOWN.includes(name) || (/^[A-Z]/.test(name) && name in globalThis)) return [];
    const isMember = new RegExp(`\\bthis\\.${name.replaceAll('$', '\\$')}\\b`).test(code);
    const hint = isMember ? `; did you mean this.${name}?` : '';
    return `${path}:${lineAt(code, start)}: warning: ${name} is not defined here${hint}`;
  });
  return [...new Set(warnings)];
}

// When two types count as the same.

import { DOUBLE, INT, unqualified, type FunctionType, type Type } from './types.ts';

/** With `loosely`, const and volatile are ignored at every level. */
export function compatible(a: Type, b: Type, loosely = false): boolean {
  if (a === b) return true;
  if (!loosely && (!a.isConst !== !b.isConst || !a.isVolatile !== !b.isVolatile)) return false;
  switch (a.kind) {
    case 'void':
      return b.kind === 'void';
    case 'integer':
      if (b.kind !== 'integer') return false;
      return a.enumeration && b.enumeration ? a.enumeration === b.enumeration : a.name === b.name;
    case 'floating':
      return b.kind === 'floating' && a.name === b.name;
    case 'pointer':
      return b.kind === 'pointer' && compatible(a.target, b.target, loosely);
    case 'array':
      if (b.kind !== 'array' || (a.length ?? b.length) !== (b.length ?? a.length)) return false;
      return compatible(a.element, b.element, loosely);
    case 'composite':
      return b.kind === 'composite' && a.composite === b.composite;
    case 'function':
      return b.kind === 'function' && compatible(a.result, b.result, loosely) && sameParameters(a, b, loosely);
  }
}

/** What an argument of this type becomes where no prototype describes it. */
export function passedAs(type: Type): Type {
  if (type.kind === 'integer' && type.rank < INT.rank) return INT;
  return type.kind === 'floating' && type.rank < DOUBLE.rank ? DOUBLE : type;
}

function sameParameters(a: FunctionType, b: FunctionType, loosely: boolean): boolean {
  if (a.variadic !== b.variadic) return false;
  const [first, second] = [a.parameters, b.parameters];
  // Without a prototype, callers promote their arguments.
  if (!first || !second) return (first ?? second ?? []).every((type) => passedAs(type) === type);
  return (
    first.length === second.length &&
    first.every((type, index) => compatible(unqualified(type), unqualified(second[index]), loosely))
  );
}

/** What two compatible declarations say together. */
export function merged(earlier: Type, later: Type): Type {
  if (later.kind === 'array' && later.length === undefined) return earlier;
  return later.kind === 'function' && !later.parameters ? earlier : later;
}

// Spells a type as a C programmer would.

import type { Type } from './types.ts';

export const describe = (type: Type): string => `'${declaration(type, '')}'`;

function declaration(type: Type, inner: string): string {
  const qualifiers = `${type.isConst ? 'const ' : ''}${type.isVolatile ? 'volatile ' : ''}`;
  const named = (name: string): string => `${qualifiers}${name} ${inner}`.trim();
  if (type.alias) return named(type.alias.name);
  const grouped = inner.startsWith('*') ? `(${inner})` : inner;
  switch (type.kind) {
    case 'void':
      return named('void');
    case 'integer':
      return named(type.enumeration ? `enum ${type.enumeration.tag ?? '{...}'}` : type.name);
    case 'floating':
      return named(type.name);
    case 'composite':
      return named(`${type.composite.keyword} ${type.composite.tag ?? '{...}'}`);
    case 'pointer':
      return declaration(type.target, `*${qualifiers}${inner}`.trim());
    case 'array':
      return declaration(type.element, `${grouped}[${type.variableLength ? '*' : (type.length ?? '')}]`);
    case 'function': {
      const parameters = type.parameters?.map((parameter) => declaration(parameter, ''));
      const list = parameters ? [...parameters, ...(type.variadic ? ['...'] : [])].join(', ') || 'void' : '';
      return declaration(type.result, `${grouped}(${list})`);
    }
  }
}

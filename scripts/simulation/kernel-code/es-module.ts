// Rewrites an ES module as the body of a function, for loader.ts. No line moves. In outline:
//
//   import { a } from './x.ts';      becomes
//   export const b = a + 1;                      const b = $imports.a + 1;
//                                                function $linkage() { return [LINKAGE, READER]; }

import type { AnyNode, ExportDefaultDeclaration, Identifier, Literal, Program } from 'acorn';
import { ancestor, full } from 'acorn-walk';
import type MagicString from 'magic-string';
import type { Linkage } from './loader.ts';
import { compiledName, NAMES } from './names.ts';
import type { Stripped } from './strip-types.ts';
import { declaredBy, type Variable, variablesIn } from './variables.ts';

export interface Objections {
  /** Throws an error with the node's line. */
  refuse(node: AnyNode, reason: string): never;
  /** Is told of each module that the code needs and names outright. */
  checkImport(node: AnyNode, specifier: string): void;
}

const nameOf = (node: Identifier | Literal): string => (node.type === 'Identifier' ? node.name : String(node.value));

const isCommonJsName = ({ node, isFree }: Variable): boolean => isFree && ['module', 'exports'].includes(node.name);

/** Leaves an empty statement and the line breaks. */
const blank = (text: MagicString, start: number, end: number): unknown =>
  text.update(start, end, `;${text.original.slice(start, end).replace(/.+/g, '')}`);

/** Returns the name of the variable that then holds the value. */
function rewriteDefault(node: ExportDefaultDeclaration, text: MagicString): string {
  const { declaration, start, end } = node;
  const [name] = declaredBy(declaration);
  const afterKeywords = text.original.indexOf('default', start) + 'default'.length;
  blank(text, start, afterKeywords);
  if (name !== undefined) return compiledName(name);
  // In both forms, a function or class gets the name "default". Only a function's declaration is hoisted.
  if (declaration.type === 'FunctionDeclaration') {
    text.appendLeft(text.original.indexOf('(', declaration.start), ` ${NAMES.default}`);
    text.prepend(`${NAMES.runtime}.defineProperty(${NAMES.default}, 'name', { value: 'default' });`);
  } else {
    text.appendLeft(afterKeywords, `const ${NAMES.default} = { default:`);
    text.prependRight(text.original[end - 1] === ';' ? end - 1 : end, ' }.default;');
  }
  return NAMES.default;
}

/** Takes the `import` and `export` statements out of `text`, and returns what they said. */
function takeDeclarations(program: Program, text: MagicString, { checkImport }: Objections) {
  const imports = new Map<string, [specifier: string, name: string | null]>();
  const exports = new Map<string, string>();
  const [stars, needed]: string[][] = [[], []];

  for (const node of program.body) {
    const from = 'source' in node && node.source ? nameOf(node.source) : undefined;
    if (from !== undefined) {
      checkImport(node, from);
      needed.push(from);
    }
    // A re-export is an import under a name that no variable can have.
    const passOn = (exported: string, name: string | null): void => {
      imports.set(`export ${exported}`, [from!, name]);
      exports.set(exported, `export ${exported}`);
    };
    if (node.type === 'ImportDeclaration') {
      for (const each of node.specifiers) {
        const name = 'imported' in each ? nameOf(each.imported) : 'default';
        imports.set(compiledName(each.local.name), [from!, each.type === 'ImportNamespaceSpecifier' ? null : name]);
      }
    } else if (node.type === 'ExportAllDeclaration') {
      if (node.exported) passOn(nameOf(node.exported), null);
      else stars.push(from!);
    } else if (node.type === 'ExportNamedDeclaration') {
      for (const name of declaredBy(node)) exports.set(name, compiledName(name));
      for (const { exported, local } of node.specifiers) {
        if (from === undefined) exports.set(nameOf(exported), compiledName(nameOf(local)));
        else passOn(nameOf(exported), nameOf(local));
      }
    } else {
      if (node.type === 'ExportDefaultDeclaration') exports.set('default', rewriteDefault(node, text));
      continue;
    }
    blank(text, node.start, ('declaration' in node && node.declaration?.start) || node.end);
  }
  return { imports, exports, stars, needed };
}

/** Rewrites `import()` and `import.meta`, and refuses what a function's body cannot do. */
function rewriteExpressions(program: Program, text: MagicString, { refuse, checkImport }: Objections): void {
  const checkAwait = (node: AnyNode, _state: unknown, path: AnyNode[]): void => {
    const isInFunction = path.some((outer) => 'params' in outer);
    if (isInFunction || (node.type === 'ForOfStatement' && !node.await)) return;
    refuse(node, '`await` cannot be used outside a function, because pagelab loads a file without waiting');
  };
  const checkPlace = (node: AnyNode, _state: unknown, path: AnyNode[]): void => {
    if (path.length > 2) refuse(node, 'syntax error: `import` and `export` cannot be inside a block or a function');
  };
  const fromRuntime = ({ start }: AnyNode, words: string): unknown =>
    text.update(start, start + 'import'.length, NAMES.runtime + words);
  ancestor(program, {
    AwaitExpression: checkAwait,
    ForOfStatement: checkAwait,
    ImportDeclaration: checkPlace,
    ExportAllDeclaration: checkPlace,
    ExportNamedDeclaration: checkPlace,
    ExportDefaultDeclaration: checkPlace,
    MetaProperty: (node) => void (node.meta.name === 'import' && fromRuntime(node, '')),
    ImportExpression(node) {
      if (node.source.type === 'Literal') checkImport(node, nameOf(node.source));
      fromRuntime(node, '.load');
    },
  });
}

/** `program` is the syntax of `stripped.code`, which `text` edits. */
export function rewriteModule(program: Program, text: MagicString, stripped: Stripped, objections: Objections): void {
  const { variables, topLevel } = variablesIn(program);
  const { imports, exports, stars, needed } = takeDeclarations(program, text, objections);
  rewriteExpressions(program, text, objections);

  const shorthands = new Set<number>();
  const requireCalls = new Set<AnyNode>();
  const constants = new Set<string>([NAMES.default]);
  full(program, (node) => {
    if (node.type !== 'ObjectExpression' && node.type !== 'ObjectPattern') return;
    for (const each of node.properties) if (each.type === 'Property' && each.shorthand) shorthands.add(each.start);
  });
  for (const statement of program.body) {
    const node = ('declaration' in statement && statement.declaration) || statement;
    const isVariable = node.type === 'VariableDeclaration';
    if (!isVariable || node.kind === 'const') for (const name of declaredBy(node)) constants.add(compiledName(name));
    for (const { id, init } of isVariable ? node.declarations : []) {
      if (init && id.type === 'Identifier' && stripped.required.includes(id.name)) requireCalls.add(init);
    }
  }

  const replacementOf = ({ node, parent, isFree }: Variable): string => {
    const name = compiledName(node.name);
    const isCalled = parent.type === 'CallExpression' && parent.callee === node;
    if (isCalled && name === 'require' && (requireCalls.has(parent) || (isFree && !imports.has(name)))) {
      if (parent.arguments[0]?.type === 'Literal') objections.checkImport(node, nameOf(parent.arguments[0]));
      return `${NAMES.runtime}.require`;
    }
    if (!isFree || !imports.has(name)) return name;
    // An imported function is called with no `this`.
    const isTag = parent.type === 'TaggedTemplateExpression';
    return isCalled || isTag ? `(0, ${NAMES.imports}.${name})` : `${NAMES.imports}.${name}`;
  };
  for (const variable of variables) {
    const [{ name, start, end }, replacement] = [variable.node, replacementOf(variable)];
    if (replacement !== name) text.update(start, end, shorthands.has(start) ? `${name}: ${replacement}` : replacement);
  }

  const declared = new Set([NAMES.default, ...[...topLevel].map(compiledName)]);
  const own = [...new Set(exports.values())].filter((name) => declared.has(name));
  const linkage: Record<keyof Linkage, unknown> = {
    requests: stripped.requests.map(({ specifier, names }) => [specifier, needed.includes(specifier) ? null : names]),
    imports: [...imports],
    exports: [...exports],
    stars,
    changing: own.filter((name) => !constants.has(name)),
    isCommonJs: exports.size + stars.length === 0 && variables.some(isCommonJsName),
  };
  const cases = own.map((name) => `case '${name}': return ${name};`).join(' ');
  const parts = [JSON.stringify(JSON.stringify(linkage)), `($name) => { switch ($name) { ${cases} } }`];
  text.append(`\nfunction ${NAMES.linkage}() { return [${parts}]; }`);
}

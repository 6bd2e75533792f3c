// Ways to rewrite a TypeScript file that keep it valid and keep its meaning. `pick(n)` gives a number below n.

import MagicString from 'magic-string';
import { format } from 'prettier';
import ts from 'typescript';

type Pick = (below: number) => number;

const AWKWARD_NAMES = ['module', 'exports', 'require', '$step', '$items', '$imports', '$call'];

const bySyntax = (edit: (nodes: ts.Node[], text: MagicString, pick: Pick) => void) => (source: string, pick: Pick) => {
  const nodes: ts.Node[] = [];
  const visit = (node: ts.Node): void => void (nodes.push(node), node.forEachChild(visit));
  visit(ts.createSourceFile('a.ts', source, ts.ScriptTarget.Latest, true));
  const text = new MagicString(source);
  edit(nodes, text, pick);
  return text.toString();
};

function unusedName(source: string, pick: Pick) {
  const names = AWKWARD_NAMES.filter((name) => !source.split(/[^\w$]+/).includes(name));
  return names[pick(names.length)];
}

/** They are applied in this order. */
export const REWRITES: Record<string, (source: string, pick: Pick) => string | Promise<string>> = {
  casts: bySyntax((nodes, text, pick) => {
    for (const node of nodes) {
      const standsAlone = node.parent && (ts.isVariableDeclaration(node.parent) || ts.isCallExpression(node.parent));
      if (standsAlone && ts.isBinaryExpression(node) && /^[-*%/]$/.test(node.operatorToken.getText()))
        text.appendLeft(node.left.end, ' as number');
      for (const each of ts.isCallExpression(node) ? node.arguments.filter(ts.isIdentifier) : []) {
        if (each.text !== 'undefined')
          text.appendLeft(each.end, ['!', ' satisfies unknown', ` as typeof ${each.text}`][pick(3)]);
      }
    }
  }),
  'joined declarations': bySyntax((nodes, text) => {
    const headOf = (node: ts.VariableStatement) =>
      text.original.slice(node.getStart(), node.declarationList.declarations[0].getStart());
    const statements = nodes.filter(ts.isVariableStatement);
    for (const node of statements) {
      const before = statements.find(({ end }) => end === node.pos);
      if (before && headOf(before) === headOf(node))
        text.update(before.end - 1, node.getStart() + headOf(node).length, ',\n');
    }
  }),
  'a variable with an awkward name': bySyntax((nodes, text, pick) => {
    const named = (name: string) => nodes.filter((node) => ts.isIdentifier(node) && node.text === name);
    const isOnlyVariable = (node) =>
      node.parent.propertyName !== node &&
      (node.parent.name !== node ||
        (ts.isVariableDeclaration(node.parent) && !ts.getCombinedModifierFlags(node.parent)));
    const names = nodes.filter(ts.isVariableDeclaration).map(({ name }) => name.getText());
    const candidates = names.filter((name) => named(name).every(isOnlyVariable));
    const name = unusedName(text.original, pick);
    for (const node of named(candidates[pick(candidates.length)])) text.update(node.getStart(), node.end, name);
  }),
  'import = require': bySyntax((nodes, text, pick) => {
    const node = nodes.filter(ts.isImportDeclaration).find((each) => /^import \{[^]*hardware/.test(each.getText()));
    if (!node) return;
    const [from, whole] = [node.moduleSpecifier.getText(), unusedName(text.original, pick)];
    const lines = (node.importClause!.namedBindings as ts.NamedImports).elements.map((each) =>
      each.isTypeOnly
        ? `import { ${each.getText()} } from ${from};`
        : `import ${each.name.text} = ${whole}.${(each.propertyName ?? each.name).text};`,
    );
    text.update(node.getStart(), node.end, [`import ${whole} = require(${from});`, ...lines].join('\n'));
  }),
  'imports at the end, in another order': bySyntax((nodes, text, pick) => {
    const imports = nodes.filter(ts.isImportDeclaration);
    while (imports.length > 0) {
      const [node] = imports.splice(pick(imports.length), 1);
      text.remove(node.getStart(), node.end).append(`\n${node.getText()}`);
    }
  }),
  'a list of exports at the top': bySyntax((nodes, text) => {
    for (const node of nodes) {
      if (!(ts.isClassDeclaration(node) || ts.isFunctionDeclaration(node)) || !/^export /.test(node.getText()))
        continue;
      text.remove(node.getStart(), node.getStart() + 'export '.length).prepend(`export { ${node.name!.text} };\n`);
    }
  }),
  'text that looks like HTML or an import': (source) =>
    `${source}\n// <!-- import(a)\nvoid ['old --> new', \`eval(\${1})\`, /<!--|import(s)/];\n`,
  'no semicolons, and narrow lines': (source, pick) =>
    format(source, { parser: 'typescript', semi: false, printWidth: 20 + pick(80), arrowParens: 'avoid' }),
  "Windows's line ends": (source) => source.replaceAll('\n', '\r\n'),
};

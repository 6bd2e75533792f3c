// Blocks, conditions and loops.

import { decayed, promoted, scalarValue, truthOf } from '../check/conversions.ts';
import type { Scope } from '../check/scopes.ts';
import type { Block, Expression, Statement, StatementOf } from '../check/tree.ts';
import { fail, warn, type Token } from '../lex/token.ts';
import { describe } from '../types/describe.ts';
import { asmStatement } from './asm.ts';
import { attributes } from './attributes.ts';
import { declaration } from './declarations.ts';
import { expression } from './expressions.ts';
import { jump, localLabels, optionalLabel, sortedCases } from './jumps.ts';
import type { OpenSwitch, Parser } from './parser.ts';
import { failOnMissingType } from './specifiers.ts';

const sequence = (at: Token, body: Statement[]): Block => ({ kind: 'block', at, body, variables: [] });

export const asStatement = (value: Expression): Statement => ({ kind: 'expression', at: value.at, value });

/** A function's body shares the `scope` of its parameters. */
export function block(parser: Parser, scope?: Scope): Block {
  const at = parser.expect('{');
  return parser.inScope(({ variables, lengths }) => {
    const body = lengths.map(asStatement);
    while (localLabels(parser));
    while (!parser.closes(at)) {
      const label = optionalLabel(parser);
      if (label) body.push(label);
      else if (!seesDeclaration(parser)) body.push(statement(parser));
      else for (const each of declaration(parser)) body.push(each);
    }
    return { kind: 'block', at, body, variables };
  }, scope);
}

function seesDeclaration(parser: Parser): boolean {
  if (parser.sees('__attribute__')) {
    // Before a semicolon, as in fallthrough, an attribute is a statement.
    const { position } = parser;
    attributes(parser, {});
    if (parser.sees(';')) return false;
    parser.position = position;
  }
  if (parser.seesType() || parser.sees('_Static_assert')) return true;
  const { text } = parser.next;
  const declaresPointer = parser.peek(1).text === '*' && parser.scope.findTag(text) !== undefined;
  if (parser.seesName() && !parser.scope.find(text) && (parser.seesName(1) || declaresPointer))
    failOnMissingType(parser);
  return false;
}

function statement(parser: Parser): Statement {
  const at = parser.next;
  parser.depth.enter(at);
  const labels: Statement[] = [];
  for (let label; (label = optionalLabel(parser));) labels.push(label);
  if (seesDeclaration(parser)) fail(parser.next, 'a declaration here needs braces around it');
  const result = parser.depth.leave(unlabelled(parser));
  return labels.length > 0 ? sequence(at, [...labels, result]) : result;
}

function unlabelled(parser: Parser): Statement {
  const at = parser.next;
  if (parser.sees('{')) return block(parser);
  if (parser.sees('if')) return ifStatement(parser);
  if (parser.accept('for')) return forLoop(parser, at);
  if (parser.accept('switch')) return switchStatement(parser, at);
  if (parser.accept('while'))
    return { kind: 'loop', at, testsFirst: true, test: condition(parser), ...loopBody(parser) };
  if (parser.sees('else')) fail(at, "this 'else' has no 'if'; check the braces and semicolons before it");
  const result = beforeSemicolon(parser, at);
  parser.expect(';');
  return result;
}

function beforeSemicolon(parser: Parser, at: Token): Statement {
  if (parser.sees(';')) return sequence(at, []);
  if (['goto', 'break', 'continue', 'return'].includes(at.text)) return jump(parser, parser.take());
  if (parser.accept('asm')) return asmStatement(parser, at);
  if (!parser.accept('do')) return { kind: 'expression', at, value: decayed(expression(parser)) };
  const body = loopBody(parser);
  parser.expect('while');
  return { kind: 'loop', at, testsFirst: false, test: condition(parser), ...body };
}

const condition = (parser: Parser): Expression => truthOf(subject(parser));

function subject(parser: Parser): Expression {
  const test = parser.parenthesised(() => scalarValue(expression(parser)));
  if (test.kind === 'assign' && test.value.kind === 'constant' && parser.peek(-2).text !== ')')
    warn(test.at, "this condition assigns; did you mean '=='?");
  return test;
}

/** A chain of else-ifs is kept flat, so that it may be of any length. */
function ifStatement(parser: Parser): Statement {
  const result: StatementOf<'if'> = { kind: 'if', at: parser.next, arms: [] };
  for (let at; (at = parser.accept('if'));) {
    const test = condition(parser);
    if (parser.sees(';') && parser.peek(1).text === '{') warn(parser.next, "this ';' ends the 'if' before its block");
    result.arms.push({ at, test, body: statement(parser) });
    if (!parser.accept('else')) return result;
  }
  result.otherwise = statement(parser);
  return result;
}

function loopBody(parser: Parser): Pick<StatementOf<'loop'>, 'body' | 'next' | 'exit'> {
  const labels = { next: parser.newLabel(), exit: parser.newLabel() };
  return { ...labels, body: parser.surroundedBy(labels, () => statement(parser)) };
}

function forLoop(parser: Parser, at: Token): Statement {
  return parser.inScope(({ variables }) => {
    parser.expect('(');
    const declares = seesDeclaration(parser);
    const start = declares ? declaration(parser) : [];
    if (!declares && !parser.sees(';')) start.push({ kind: 'expression', at, value: decayed(expression(parser)) });
    if (!declares) parser.expect(';');
    const test = parser.sees(';') ? undefined : truthOf(expression(parser));
    parser.expect(';');
    const step = parser.sees(')') ? undefined : decayed(expression(parser));
    parser.expect(')');
    const loop: Statement = { kind: 'loop', at, testsFirst: true, test, step, ...loopBody(parser) };
    return { kind: 'block', at, body: [...start, loop], variables };
  });
}

function switchStatement(parser: Parser, at: Token): Statement {
  const value = promoted(subject(parser));
  if (value.type.kind !== 'integer') fail(value.at, `a switch needs an integer, not ${describe(value.type)}`);
  const exit = parser.newLabel();
  const open: OpenSwitch = { type: value.type, cases: [], exit };
  const body = parser.surroundedBy({ exit, switch: open }, () => statement(parser));
  return { kind: 'switch', at, value, cases: sortedCases(open.cases), body, otherwise: open.otherwise ?? exit, exit };
}

// Solves an equation for whichever one of its quantities was left out, and shows the working.

import { UserError } from '../../common/user-error.ts';
import { showQuantity, type Unit } from './quantity.ts';

export interface Term {
  /** As it stands in the formula, and as its key in JSON. */
  readonly name: string;
  readonly flag: string;
  readonly unit: Unit;
  readonly value: number | undefined;
  /** The formula divides by it. It is linear in every other term. */
  readonly divides?: boolean;
}

export interface Equation {
  readonly result: Term;
  readonly terms: readonly Term[];
  /** With each term's name in braces. */
  readonly formula: string;
  /** How many to show of a time, if not three. */
  readonly figures?: number;
  evaluate(values: Readonly<Record<string, number>>): number;
}

export interface Answer {
  readonly values: Readonly<Record<string, unknown>>;
  readonly working: readonly string[];
}

function solveFor(unknown: Term, { result, evaluate }: Equation, values: Record<string, number>): number {
  const unit = unknown.unit === 'time' ? 1e-9 : 1;
  const at = (x: number): number => evaluate({ ...values, [unknown.name]: unknown.divides ? 1 / x : x });
  const x = (unit * (result.value! - at(0))) / (at(unit) - at(0));
  const value = unknown.divides ? 1 / x : x;
  if (!Number.isFinite(value) || value < 0 || (unknown.unit === 'share' && value > 1)) {
    throw new UserError(`no ${unknown.flag} gives ${result.name} = ${showQuantity(result.unit, result.value!)}`);
  }
  return value;
}

export function solve(equation: Equation): Answer {
  const { result, terms, formula, figures } = equation;
  const all = [...terms, result];
  const missing = all.filter(({ value }) => value === undefined);
  if (missing.length === 0) throw new UserError(`leave out the quantity to solve for, such as ${result.flag}`);
  if (missing.length > 1) {
    throw new UserError(
      `only one quantity can be solved for; give all but one of ${missing.map(({ flag }) => flag).join(', ')}`,
    );
  }

  const [unknown] = missing;
  const values = Object.fromEntries(all.map(({ name, value }) => [name, value ?? NaN]));
  const exact = unknown === result ? equation.evaluate(values) : solveFor(unknown, equation, values);
  values[unknown.name] = Number(exact.toPrecision(10));

  const show = (term: Term): string => (term === unknown ? term.name : showQuantity(term.unit, term.value!, figures));
  const filledIn = formula.replace(/\{(\w+)\}/g, (_, name) => show(terms.find((term) => term.name === name)!));
  const answer = values[unknown.name];
  const odds = unknown.unit === 'share' && answer > 0 && answer < 0.01 ? `, or 1 in ${showOdds(1 / answer)}` : '';
  const working = [
    `${result.name} = ${formula.replace(/[{}]/g, '')}`,
    `${show(result)} = ${filledIn}`,
    `${unknown.name} = ${showQuantity(unknown.unit, answer, figures)}${odds}`,
  ];
  return { values: { solvedFor: unknown.name, ...values }, working };
}

const showOdds = (odds: number): string => Number(odds.toPrecision(3)).toLocaleString('en');

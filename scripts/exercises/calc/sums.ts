// The lectures' equations, each built from the flags that were given.

import { UserError } from '../../common/user-error.ts';
import type { Equation, Term } from './equation.ts';
import { isTime, readQuantity, type Unit } from './quantity.ts';

export type Flags = Readonly<Record<string, string | undefined>>;

/** A quantity that is left out, or given as `?`, is the one to solve for. */
function term(name: string, flag: string, unit: Unit, text: string | undefined): Term {
  return { name, flag, unit, value: text === undefined || text === '?' ? undefined : readQuantity(unit, text, flag) };
}

/** One part of the formula of the effective access time. */
type Part = Omit<Equation, 'result'>;

/** A reference that does not fault: a look in the TLB, a walk of the table if that misses, and the access itself. */
function access(memory: Term, { tlb, hit, levels }: Flags, isTlbTimeLeftOut: boolean): Part {
  const depth = term('levels', '--levels', 'number', levels ?? '1');
  if (!Number.isInteger(depth.value ?? 0)) throw new UserError(`--levels must be a whole number, not "${levels}"`);
  if ((tlb ?? hit ?? levels) === undefined)
    return { terms: [memory], formula: '{memory}', evaluate: ({ memory }) => memory };
  const walk = '({levels} + 1) × {memory}';
  const evaluate: Part['evaluate'] = ({ memory, levels, tlb = 0, hit = 0 }) =>
    tlb + memory + (1 - hit) * levels * memory;
  if ((tlb ?? hit) === undefined) return { terms: [memory, depth], formula: walk, evaluate, figures: 5 };
  return {
    terms: [
      memory,
      term('tlb', '--tlb', 'time', tlb ?? (isTlbTimeLeftOut ? '0' : '?')),
      term('hit', '--hit', 'share', hit),
      depth,
    ],
    formula: `{hit} × ({tlb} + {memory}) + (1 - {hit}) × ({tlb} + ${walk})`,
    evaluate,
    figures: 5,
  };
}

function withFaults(access: Part, flags: Flags): Part {
  const terms = [
    ...access.terms,
    term('rate', '--rate', 'share', flags.rate),
    term('fault', '--fault', 'time', flags.fault),
  ];
  const hasDirt = flags.dirty !== undefined || flags.dirtyFault !== undefined;
  if (hasDirt)
    terms.push(
      term('dirty', '--dirty', 'share', flags.dirty),
      term('dirtyFault', '--dirty-fault', 'time', flags.dirtyFault),
    );
  const hit = access.terms.length > 1 ? `(${access.formula})` : access.formula;
  return {
    ...access,
    terms,
    formula: `(1 - {rate}) × ${hit} + {rate} × ${hasDirt ? '({dirty} × {dirtyFault} + (1 - {dirty}) × {fault})' : '{fault}'}`,
    evaluate(values) {
      const { rate, fault, dirty = 0, dirtyFault = 0 } = values;
      return (1 - rate) * access.evaluate(values) + rate * (dirty * dirtyFault + (1 - dirty) * fault);
    },
  };
}

export function effectiveAccessTime(flags: Flags): Equation {
  const memory = term('memory', '--memory', 'time', flags.memory);
  let result = term('eat', '--target', 'time', flags.target);
  if (flags.slowdown !== undefined) {
    if (memory.value === undefined) throw new UserError('--slowdown needs --memory');
    const share =
      readQuantity('number', flags.slowdown.replace(/%$/, ''), '--slowdown') / (flags.slowdown.endsWith('%') ? 100 : 1);
    result = { ...result, flag: '--slowdown', value: memory.value * (1 + share) };
  }
  const hasFaults = (flags.rate ?? flags.fault ?? flags.dirty ?? flags.dirtyFault) !== undefined;
  const equation = (isTlbTimeLeftOut: boolean): Equation => {
    const part = access(memory, flags, isTlbTimeLeftOut);
    return { result, ...(hasFaults || part.terms.length === 1 ? withFaults(part, flags) : part) };
  };
  // Many exercises take the TLB's time for nothing, so it is solved for only if all else is given.
  const usual = equation(true);
  return [usual.result, ...usual.terms].some(({ value }) => value === undefined) ? usual : equation(false);
}

/** Each level is `HIT:MISS`, with its local miss rate. */
export function averageAccessTime(levels: readonly string[], flags: Flags): Equation {
  const pairs = levels.map((level) => level.split(':'));
  if (pairs.length === 0 || pairs.some((pair) => pair.length !== 2)) {
    throw new UserError('give each level as --level HIT:MISS, such as --level 1ns:5% or --level 4:10%');
  }
  const unit = [flags.memory, flags.target, ...pairs.map(([hit]) => hit)].some((text) => text && isTime(text))
    ? 'time'
    : 'number';
  const terms = pairs.flatMap(([hit, miss], index) => [
    term(`hit${index + 1}`, `the hit time of level ${index + 1}`, unit, hit),
    term(`miss${index + 1}`, `the miss rate of level ${index + 1}`, 'share', miss),
  ]);
  const numbers = pairs.map((_, index) => index + 1);
  return {
    result: term('amat', '--target', unit, flags.target),
    terms: [...terms, term('memory', '--memory', unit, flags.memory)],
    formula: numbers.reduceRight(
      (below, n) => `{hit${n}} + {miss${n}} × ${n === numbers.length ? below : `(${below})`}`,
      '{memory}',
    ),
    evaluate: (values) =>
      numbers.reduceRight((below, n) => values[`hit${n}`] + values[`miss${n}`] * below, values.memory),
  };
}

export const cyclesPerInstruction = (flags: Flags): Equation => ({
  result: term('cpi', '--target', 'number', flags.target),
  terms: [
    term('base', '--base', 'number', flags.base),
    term('data', '--data', 'share', flags.data),
    term('dataMiss', '--data-miss', 'share', flags.dataMiss),
    term('fetchMiss', '--fetch-miss', 'share', flags.fetchMiss),
    term('penalty', '--penalty', 'number', flags.penalty),
  ],
  formula: '{base} + ({data} × {dataMiss} + {fetchMiss}) × {penalty}',
  evaluate: ({ base, data, dataMiss, fetchMiss, penalty }) => base + (data * dataMiss + fetchMiss) * penalty,
});

export function colours(flags: Flags): Equation {
  const ways = term('ways', '--ways', 'number', flags.ways);
  if (ways.value === 0) throw new UserError('--ways must be at least 1');
  return {
    result: term('colours', '--target', 'number', flags.target),
    terms: [
      term('size', '--size', 'bytes', flags.size),
      { ...ways, divides: true },
      { ...term('pageSize', '--page-size', 'bytes', flags.pageSize), divides: true },
    ],
    formula: '{size} ÷ ({ways} × {pageSize})',
    evaluate: ({ size, ways, pageSize }) => size / (ways * pageSize),
  };
}

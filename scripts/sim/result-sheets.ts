// Lays out the comparison of policies and sizes, and the working-set curve.

import { duration, grouped } from '../host/terminal.ts';
import type { Anomaly, Result, Times } from './results.ts';
import type { Rows, Sheet } from './sheet.ts';
import { counted } from './step-sheets.ts';
import type { Study } from './study.ts';

const percent = (part: number, whole: number): string => `${((100 * part) / whole).toFixed(2)}%`;

function overMin({ faults, policyMisses }: Result): string {
  return policyMisses ? `+${((100 * policyMisses) / (faults - policyMisses)).toFixed(1)}%` : '0';
}

function anomalyNote({ policy, smaller, larger }: Anomaly): string {
  const before = `${grouped(smaller.faults)} faults with ${counted(smaller.frames, 'frame')}`;
  return `Belady's anomaly: ${policy} has ${before}, but ${grouped(larger.faults)} with ${larger.frames}.`;
}

export function comparisonSheet({ results, anomalies }: Study, times: Times): Sheet {
  const hasMin = results[0].policyMisses !== null;
  const hasSoftFaults = results.some(({ softFaults }) => softFaults > 0);
  const every: [heading: string, cell: (result: Result) => string, isShown?: boolean][] = [
    ['policy', ({ policy }) => policy],
    ['frames', ({ frames }) => grouped(frames)],
    ['faults', ({ faults }) => grouped(faults)],
    ['hit rate', ({ hits, references }) => percent(hits, references)],
    ['over MIN', overMin, hasMin],
    ['compulsory', ({ compulsoryMisses }) => grouped(compulsoryMisses)],
    ['capacity', ({ capacityMisses }) => grouped(capacityMisses!), hasMin],
    ['by policy', ({ policyMisses }) => grouped(policyMisses!), hasMin],
    ['soft faults', ({ softFaults }) => grouped(softFaults), hasSoftFaults],
    ['writes', ({ writes }) => grouped(writes)],
    ['EAT', ({ effectiveAccessTime }) => duration(effectiveAccessTime)],
  ];
  const shown = every.filter(([, , isShown = true]) => isShown);
  const bySize = results.toSorted((a, b) => a.frames - b.frames);
  const costs = `${duration(times.memory)} a reference, ${duration(times.fault)} a fault, ${duration(times.write)} a write`;
  return {
    rows: [shown.map(([heading]) => heading), ...bySize.map((result) => shown.map(([, cell]) => cell(result)))],
    alignment: 'l'.padEnd(shown.length, 'r'),
    notes: [
      `EAT is the effective access time, at ${costs}.`,
      ...(hasMin ? [] : ['For the distance from MIN on so long a run, add min to --policy.']),
      ...anomalies.map(anomalyNote),
    ],
  };
}

export function workingSetSheet({ workingSet, references }: Study): Sheet {
  const rows = workingSet.map(({ window, meanSize, faults }) => [
    grouped(window),
    meanSize.toFixed(2),
    grouped(faults),
    percent(references - faults, references),
  ]);
  return {
    title: 'The working set',
    rows: [['window', 'mean pages', 'faults', 'hit rate'], ...rows],
    alignment: 'rrrr',
  };
}

/** For a spreadsheet: the fields of the JSON, as bare numbers. */
export const recordsOf = (items: readonly object[]): Rows => [
  Object.keys(items[0]),
  ...items.map((item) => Object.values(item).map((value) => String(value ?? ''))),
];

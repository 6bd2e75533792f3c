// Lays out step tables as a lecture does: a column for each reference, and a row for each frame.

import type { ReferenceStep, StepTable } from '../../report/sim-data.ts';
import type { Rows, Sheet } from './sheet.ts';

export interface StepStyle {
  readonly explain?: boolean;
  /** Leaves the table for a student to fill in. */
  readonly blank?: boolean;
}

const OUTCOMES: Record<ReferenceStep['outcome'], string> = {
  hit: 'hit',
  'soft-fault': 'soft',
  fault: 'F',
  free: 'free',
};

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

function slotText({ slots, hand }: ReferenceStep, frame: number, needsUseBits: boolean): string {
  const slot = slots[frame];
  if (!slot) return '.';
  const marks = (needsUseBits && slot.used ? '*' : '') + (slot.dirty ? '+' : '');
  return `${hand === frame ? '>' : ''}${slot.page}${marks}${slot.note === undefined ? '' : `(${slot.note})`}`;
}

function rowsOf({ steps, frames, needsUseBits }: StepTable, { explain, blank }: StepStyle): Rows {
  const row = (name: string, cell: (step: ReferenceStep) => string): string[] => [name, ...steps.map(cell)];
  const header = row('reference', ({ page, isWrite }) => (isWrite ? `${page}:w` : page));
  const body = [
    ...Array.from({ length: frames }, (_, frame) =>
      row(`frame ${frame}`, (step) => slotText(step, frame, needsUseBits)),
    ),
    row('result', ({ outcome }) => OUTCOMES[outcome]),
    row('victim', ({ victim = '' }) => victim),
  ];
  if (blank) return [header, ...body.map(([name]) => row(name, () => '___'))];

  if (steps.some(({ writes }) => writes > 0)) body.push(row('written', ({ writes }) => (writes ? String(writes) : '')));
  const { lists, values } = steps.at(-1)!;
  // With several lists, which page is on which is the heart of the policy. A single one only repeats the order.
  if (explain || Object.keys(lists).length > 1) {
    for (const name of Object.keys(lists)) body.push(row(name, (step) => step.lists[name]?.join(',') ?? ''));
  }
  for (const name of Object.keys(values)) body.push(row(name, (step) => String(step.values[name] ?? '')));
  return [header, ...body];
}

/** Shifts the other cells by the width of a hand, so that pages stay in line. */
function alignedForHand(rows: Rows): Rows {
  if (!rows.some((row) => row.some((cell) => cell.startsWith('>')))) return rows;
  return rows.map((row) => row.map((cell, column) => (column === 0 || cell.startsWith('>') ? cell : ` ${cell}`)));
}

function reasons({ steps }: StepTable): string[] {
  return steps.flatMap(({ page, victim, reason = 'the policy gave no reason' }, index) =>
    victim === undefined ? [] : [`At reference ${index + 1}, ${page} replaces ${victim}: ${reason}.`],
  );
}

function legend(tables: readonly StepTable[]): string {
  const steps = tables.flatMap((table) => table.steps);
  const keys = [
    'F fault',
    steps.some(({ outcome }) => outcome === 'soft-fault') && 'soft: a soft fault, which counts as a hit',
    tables.some(({ needsUseBits }) => needsUseBits) && '* use bit set',
    steps.some(({ isWrite }) => isWrite) && '+ dirty',
    steps.some(({ hand }) => hand !== undefined) && '> the hand',
    steps.some(({ slots }) => slots.some((slot) => slot?.note !== undefined)) && "( ) the policy's note on the page",
  ];
  return `Each column shows memory after its reference. ${keys.filter(Boolean).join(', ')}.`;
}

export function stepSheets(tables: readonly StepTable[], style: StepStyle): Sheet[] {
  const sheets = tables.map((table): Sheet => {
    const count = (...outcomes: string[]): number =>
      table.steps.filter((step) => outcomes.includes(step.outcome)).length;
    const score = `${counted(count('fault'), 'fault')}, ${counted(count('hit', 'soft-fault'), 'hit')}`;
    return {
      title: `${table.policy}, ${counted(table.frames, 'frame')}: ${style.blank ? '___ faults' : score}`,
      rows: alignedForHand(rowsOf(table, style)),
      wraps: true,
      notes: style.explain && !style.blank ? reasons(table) : [],
    };
  });
  const task =
    'Memory starts empty. For each reference, fill in the page in each frame, F (a fault) or hit, and the evicted page.';
  return [...sheets, { notes: [style.blank ? task : legend(tables)] }];
}

/** All the tables as one, for a spreadsheet. */
export function stepRecords(tables: readonly StepTable[], style: StepStyle): Rows {
  const header = ['policy', 'frames', 'row', ...tables[0].steps.map((_, index) => String(index + 1))];
  const records = tables.flatMap((table) => {
    const reasons = style.explain && !style.blank ? [['reason', ...table.steps.map(({ reason = '' }) => reason)]] : [];
    return [...rowsOf(table, style), ...reasons].map((row) => [table.policy, String(table.frames), ...row]);
  });
  return [header, ...records];
}

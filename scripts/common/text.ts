// Numbers and tables as text for people.

/** Shows control characters as escapes, so that a user's text cannot steer the terminal. Keeps newlines and tabs. */
export const printable = (text: string): string =>
  text.replace(/[^\P{Cc}\n\t]/gu, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`);

/** The number of the line, from 1, that holds the character at `offset`. */
export const lineAt = (text: string, offset: number): number => text.slice(0, offset).split('\n').length;

/** 1234567 as "1,234,567". Intl would do the same, but is slow to start. */
export const grouped = (count: number): string => String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');

export const hex = (value: number): string => `0x${(value >>> 0).toString(16).padStart(8, '0')}`;

/** A time to so many figures in the unit that suits it: "8.2 us". */
export function duration(seconds: number, figures: number = 3): string {
  const units = [
    ['s', 1],
    ['ms', 1e-3],
    ['us', 1e-6],
  ] as const;
  const [unit, size] = units.find(([, size]) => seconds >= size) ?? ['ns', 1e-9];
  const amount = seconds / size;
  return `${amount >= 1000 ? grouped(amount) : Number(amount.toPrecision(figures))} ${unit}`;
}

/** Lines up rows of cells. `alignment` has an `l` or an `r` for each column; the default is `l`. */
export function columns(rows: readonly (readonly string[])[], alignment: string = ''): string {
  const cells = rows.map((row) => row.map((cell) => printable(cell).replace(/[\n\t]/g, ' ')));
  const widths: number[] = [];
  for (const row of cells) row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  const pad = (cell: string, index: number): string =>
    alignment[index] === 'r' ? cell.padStart(widths[index]) : cell.padEnd(widths[index]);
  return cells.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

/** With more decimals where they are needed, so that only nothing is 0% and only everything is 100%. */
export function percent(share: number, decimals: number = 1): string {
  const gap = 100 * Math.min(share, 1 - share);
  return `${(100 * share).toFixed(gap > 0 ? Math.max(decimals, Math.ceil(-Math.log10(2 * gap) + 1e-9)) : decimals)}%`;
}

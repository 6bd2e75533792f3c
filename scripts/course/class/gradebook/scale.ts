// How a mark is written in a gradebook's column: out of how many points, or as a percentage.

import { UserError } from '../../../common/user-error.ts';
import type { Roster } from './roster.ts';

export interface Scale {
  /** Undefined if neither the file nor the instructor gives any. */
  readonly points: number | undefined;
  write(mark: number): string;
}

/** With a point or a comma before the decimals, and perhaps the other between the thousands. `1,000` could be either. */
export function numberFrom(cell: string): number {
  const text = cell.replace(/\s*%$/, '');
  if (/^\d+[.,]\d{3}$/.test(text)) return NaN;
  if (/^[\d.]+e[-+]?\d+$/i.test(text)) return Number(text);
  const [, whole, decimals = '0'] = /^(\d[\d.,'\s]*?)(?:[.,](\d{1,2}|\d{4,}))?$/.exec(text) ?? [];
  return whole === undefined ? NaN : Number(`${whole.replace(/\D/g, '')}.${decimals}`);
}

/** `asked` is the value of `--points`. A column whose unit is in doubt is refused. */
export function scaleOf(
  { path, sheet, students, column, points: stated = '', display }: Roster,
  asked?: number,
): Scale {
  const header = sheet.header.texts[column];
  const refusal = (text: string): UserError => new UserError(`${path}: the column "${header}" ${text}`);
  const cells = students.map(({ row }) => row.texts[column] ?? '');
  const sign = cells.map((cell) => /(?<=\d)\s*%$/.exec(cell)?.[0]).find(Boolean) ?? '';
  const isPercentage =
    sign !== '' || /[([]\s*(%|percent(age)?)\s*[)\]]|%$/i.test(header) || /^percent/i.test(display ?? '');
  const points = numberFrom(stated) || undefined;

  if (isPercentage) {
    // With no sign after it, the course system may read a percentage as points.
    if ((asked ?? (sign ? 100 : points) ?? 100) !== 100) {
      throw refusal(
        'holds percentages. Make the column show points and export it again, or give --points 100 to write percentages',
      );
    }
  } else if (asked === undefined) {
    const advice = 'Say with --points N what full marks should be';
    if (display && !/^(score|points)$/i.test(display))
      throw refusal(`shows "${display}", which may not be points. ${advice}`);
    if (stated && Number.isNaN(numberFrom(stated)))
      throw refusal(`is out of "${stated}", which is no plain number. ${advice}`);
    const excess = cells.find((cell) => numberFrom(cell) > 2 * (points ?? Infinity));
    if (excess) throw refusal(`is out of ${points}, but holds ${excess}, so it may not be in points. ${advice}`);
  }

  const hasCommas = [stated, ...cells].some((text) => /^[\d.]+,\d\d?\s*%?$/.test(text));
  return {
    points: isPercentage ? 100 : (asked ?? points),
    write: (mark) => String(Number(mark.toFixed(2))).replace('.', hasCommas ? ',' : '.') + sign,
  };
}

// Fills the marks into an instructor's own gradebook, and says who was left out.

import { UserError } from '../../../common/user-error.ts';
import { listOf } from '../../runner/ignored.ts';
import type { Result } from '../batch.ts';
import type { Entry } from '../submission/download/entry.ts';
import { type Match, matchOf } from './match.ts';
import { Roster, type Student } from './roster.ts';
import type { Row } from './sheet.ts';

export interface GradebookFlags {
  readonly roster: string;
  readonly gradebook: string;
  readonly column?: string;
  readonly points?: number;
}

/** Canvas's word for a student who is excused, and for one who was not given the assignment. */
const NO_MARK_DUE = /^(EX|N\/A)$/i;

/** With a point or a comma before the decimals, and perhaps the other between the thousands. `1,000` could be either. */
function numberFrom(text: string): number {
  if (/^\d+[.,]\d{3}$/.test(text)) return NaN;
  if (/^[\d.]+e[-+]?\d+$/i.test(text)) return Number(text);
  const [, whole, decimals = '0'] = /^(\d[\d.,'\s]*?)(?:[.,](\d{1,2}|\d{4,}))?$/.exec(text) ?? [];
  return whole === undefined ? NaN : Number(`${whole.replace(/\D/g, '')}.${decimals}`);
}

/** Everything that can be wrong with the roster is found here, before anything is graded. */
export class Gradebook {
  private readonly roster: Roster;
  private readonly column: number;
  private readonly matches: readonly Match[];
  private readonly points = new Map<Student, number | undefined>();

  constructor(
    private readonly flags: GradebookFlags,
    lab: { name: string; title: string },
    entries: readonly Entry[],
  ) {
    const roster = (this.roster = new Roster(flags.roster, flags.column));
    this.column = roster.markColumn(lab);
    const matches = entries.map((entry) => matchOf(entry, roster.students));
    this.matches = matches.map((match, index) => {
      const isRival = (other: Match, at: number): boolean =>
        at !== index && other.students.some((each) => match.students.includes(each));
      const rival = matches.findIndex(isRival);
      const trouble = rival < 0 ? match.trouble : `${entries[rival].name} has the same row`;
      return { ...match, trouble };
    });
    if (matches.every(({ students }) => students.length === 0)) {
      throw new UserError(
        `${flags.roster} has a row for none of the submissions (for ${entries[0].name}, ${matches[0].trouble}); is it this course's?`,
      );
    }
    for (const student of matches.flatMap(({ students }) => students))
      this.points.set(student, this.pointsFor(student.row));
  }

  /** `results` are in the order of the entries. The notes are for the instructor. */
  fill(results: readonly Result[]): { bytes: Uint8Array; notes: string[] } {
    const { roster, column, flags } = this;
    const marks = new Map<Row, string>();
    const [unplaced, replaced]: string[][] = [[], []];
    for (const [index, { name, score, maxScore, unmarked }] of results.entries()) {
      const { students, trouble } = this.matches[index];
      if (trouble) unplaced.push(`  ${name}, with ${score}/${maxScore}: ${trouble}`);
      for (const student of trouble || unmarked ? [] : students) {
        const [old = '', mark] = [
          student.row.texts[column],
          (score / maxScore) * (this.points.get(student) ?? maxScore),
        ];
        const text = this.written(mark, student.row);
        if (NO_MARK_DUE.test(old)) unplaced.push(`  ${name}, with ${score}/${maxScore}: the cell says ${old}`);
        else marks.set(student.row, text);
        if (marks.has(student.row) && /\w/.test(old) && numberFrom(old) !== numberFrom(text))
          replaced.push(`${name} (${old} to ${text})`);
      }
    }

    const absent = roster.students.filter((student) => !this.points.has(student));
    const label = ({ name, row }: Student): string =>
      `  ${name} (line ${row.line}${row.texts[column] ? `, which keeps ${row.texts[column]}` : ''})`;
    const [points] = this.points.values();
    const scale =
      points === undefined
        ? `out of ${results[0].maxScore}, as it gives no points (--points N scales them)`
        : `out of ${points}`;
    const notes = [
      `Wrote ${flags.gradebook}, with ${marks.size} of ${roster.students.length} marks in "${roster.sheet.header.texts[column]}", ${scale}.`,
      ...(this.matches.some(({ isByName }) => isByName)
        ? ["Students were matched by name, as only Moodle's grading worksheet has the download's ids."]
        : []),
      ...(replaced.length > 0 ? [`Marks that were there have changed: ${listOf(replaced)}.`] : []),
      ...(absent.length > 0 ? ['Handed in nothing, and left blank:', ...absent.map(label)] : []),
      ...(unplaced.length > 0 ? ['Handed in, but not in the gradebook:', ...unplaced] : []),
    ];
    return { bytes: roster.sheet.withColumn(column, marks), notes };
  }

  private pointsFor(row: Row): number | undefined {
    const text = this.roster.pointsOf(row, this.column);
    if (this.flags.points !== undefined || !text) return this.flags.points;
    if (Number.isNaN(numberFrom(text))) {
      throw new UserError(
        `${this.flags.roster}: the column's points are "${text}", which is no plain number; give them with --points`,
      );
    }
    return numberFrom(text) || undefined;
  }

  /** To two decimals, with a comma if that is how the file writes its points. */
  private written(mark: number, row: Row): string {
    const text = String(Number(mark.toFixed(2)));
    return /,\d\d?$/.test(this.roster.pointsOf(row, this.column) ?? '') ? text.replace('.', ',') : text;
  }
}

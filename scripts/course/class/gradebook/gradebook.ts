// Fills the marks into an instructor's own gradebook, and says who was left out.

import { UserError } from '../../../common/user-error.ts';
import { commandLine } from '../../../common/node/shell-words.ts';
import { listOf } from '../../runner/ignored.ts';
import type { Result } from '../batch.ts';
import { section } from '../reports/notes.ts';
import type { Entry } from '../submission/download/entry.ts';
import { labelOf, readAnswers } from './answers.ts';
import { type Match, matchOf } from './match.ts';
import { Roster, type Student } from './roster.ts';
import { numberFrom, type Scale, scaleOf } from './scale.ts';
import type { Row } from './sheet.ts';

export interface GradebookFlags {
  readonly roster: string;
  readonly gradebook: string;
  readonly column?: string;
  readonly points?: number;
  readonly match?: readonly string[];
}

/** Canvas's word for a student who is excused, and for one who was not given the assignment. */
const NO_MARK_DUE = /^(EX|N\/A)$/i;

/** Everything that can be wrong with the roster is found here, before anything is graded. */
export class Gradebook {
  private readonly roster: Roster;
  private readonly scale: Scale;
  private readonly matches: readonly Match[];

  constructor(
    private readonly flags: GradebookFlags,
    lab: { name: string; title: string },
    entries: readonly Entry[],
  ) {
    const roster = (this.roster = new Roster(flags.roster, lab, flags.column));
    this.scale = scaleOf(roster, flags.points);
    const answers = readAnswers(flags.match ?? [], entries, roster.students);
    const matches = entries.map((entry): Match =>
      answers.has(entry) ? { students: answers.get(entry)! } : matchOf(entry, roster),
    );
    if (matches.every(({ doubt, candidates }) => doubt && !candidates?.length)) {
      const [{ name }] = entries;
      throw new UserError(
        `${flags.roster} has a row for none of the submissions. For ${name}, ${matches[0].doubt}. ` +
          `If this is the right gradebook, name the row with ${commandLine(['--match', `${name}=ID`])}`,
      );
    }
    this.matches = matches.map((match) => {
      const { students } = match;
      const rival = matches.findIndex(
        (other) => other !== match && other.students.some((each) => students.includes(each)),
      );
      return rival < 0 ? match : { students: [], doubt: `${entries[rival].name} has the same row`, candidates: [[]] };
    });
  }

  /** `results` are in the order of the entries. The notes are for the instructor. */
  fill(results: readonly Result[]): { bytes: Uint8Array; notes: string[] } {
    const { roster, scale, matches, flags } = this;
    const { sheet, column } = roster;
    const marks = new Map<Row, string>();
    const [excused, replaced]: string[][] = [[], []];
    for (const [index, { name, score, maxScore, unmarked }] of results.entries()) {
      const mark = scale.write((score / maxScore) * (scale.points ?? maxScore));
      for (const { row } of unmarked ? [] : matches[index].students) {
        const old = row.texts[column] ?? '';
        if (NO_MARK_DUE.test(old)) excused.push(`${name}, with ${score}/${maxScore}: the cell says ${old}`);
        else marks.set(row, mark);
        if (marks.has(row) && /\w/.test(old) && numberFrom(old) !== numberFrom(mark))
          replaced.push(`${name} (${old} to ${mark})`);
      }
    }

    const questions = results.flatMap((result, index) => this.questionOn(result, matches[index]));
    const matched = new Set(matches.flatMap(({ students }) => students));
    const absent = roster.students
      .filter((student) => !matched.has(student))
      .map(
        ({ name, row: { texts, line } }) =>
          `${name || texts[0]} (line ${line}${texts[column] ? `, which keeps ${texts[column]}` : ''})`,
      );
    const notes = [
      `Wrote ${flags.gradebook}, with ${marks.size} of ${roster.students.length} marks in "${sheet.header.texts[column]}", out of ${scale.points ?? results[0].maxScore}.`,
      ...(scale.points
        ? []
        : ['The gradebook does not give the points of that column. To scale the marks, give --points N.']),
      ...new Set(matches.flatMap(({ note }) => note ?? [])),
      ...(replaced.length > 0 ? [`These marks replace earlier ones: ${listOf(replaced)}.`] : []),
      ...section(
        `These students handed in nothing${questions.length > 0 ? ', or their work has no row yet' : ''}:`,
        absent,
      ),
      ...section('These marks were not entered:', excused),
      ...section(
        "These submissions have no row yet. Add --match 'NAME=ID' for each student, and run the command again:",
        questions,
      ),
    ];
    return { bytes: sheet.withColumn(column, marks), notes };
  }

  private questionOn({ name, score, maxScore, unmarked }: Result, { doubt, candidates = [] }: Match): string[] {
    const option = (label: string): string => commandLine(['--match', `${name}=${label}`]);
    const answerFor = (students: readonly Student[]): string => {
      const options = students.map((student) => option(labelOf(student, this.roster.students)));
      const names = students.map((student) => student.name || `line ${student.row.line}`);
      return students.length > 0
        ? `  for ${names.join('; ')}: ${options.join(' ')}`
        : `  to leave it out: ${option('')}`;
    };
    return doubt
      ? [`${name}${unmarked ? '' : `, with ${score}/${maxScore}`}: ${doubt}`, ...candidates.map(answerFor)]
      : [];
  }
}

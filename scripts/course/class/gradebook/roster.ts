// What the rows and columns of a gradebook mean, as Canvas, Moodle and Blackboard export it.

import { UserError } from '../../../common/user-error.ts';
import { bestOf, spaced } from '../submission/names.ts';
import { cleanedByCanvas, wordsOf } from './names.ts';
import { type Row, Sheet } from './sheet.ts';

/** Headers, by the kind of id under them. Those of the first two kinds mean nothing outside their course system. */
const ID_HEADERS = {
  canvas: ['id'],
  participant: ['identifier'],
  login: ['username', 'user name', 'sis login id', 'login', 'login id', 'netid', 'github username'],
  number: ['sis user id', 'student id', 'id number', 'sid', 'integration id'],
  email: ['email', 'e mail', 'email address', 'e mail address'],
};
export type IdKind = keyof typeof ID_HEADERS;

const ALL_ID_HEADERS = Object.values(ID_HEADERS).flat();
const NAME_HEADERS = ['student', 'full name', 'name', 'first name', 'firstname', 'last name', 'lastname', 'surname'];
const MOODLE_TITLE = /^[^:]+: (.*) \(Real\)$/i;
const BLACKBOARD_POINTS = /\s*\[[^\]]*: (?:[a-z ]+ )?([\d.,]+)([^\]]*)\]\s*(?:\|\s*\w+)?$/i;
const MOODLE_DERIVED = /\((feedback|percentage|letter)\)$|^feedback: /i;

export interface Student {
  readonly row: Row;
  /** Empty if the file has no names. */
  readonly name: string;
  /** The name, cleaned in two ways. */
  readonly words: string;
  readonly letters: string;
  /** `Participant 12`, in Moodle's worksheet. */
  readonly identifier: string;
  /** The cells that may hold the name of the student's group. */
  readonly groups: readonly string[];
  readonly hasNoSubmission: boolean;
  /** In small letters. */
  readonly ids: Readonly<Record<IdKind, readonly string[]>>;
}

/** `Clock Lab`, from `Clock Lab (123)`, `Clock Lab [Total Pts: 20 Score] |123` or `Assignment: Clock Lab (Real)`. */
const titleOf = (header: string): string =>
  MOODLE_TITLE.exec(header)?.[1] ?? header.replace(BLACKBOARD_POINTS, '').replace(/\s*(\(\d+\)|\|\d+)$/, '');

/** Without the two ways to tell a spreadsheet that an id is text, and the `.0` of one that took it for a number. */
const idFrom = (text: string): string =>
  text
    .replace(/^'|^="(.*)"$/, '$1')
    .replace(/(?<=^\d+)\.0+$/, '')
    .normalize('NFKC')
    .toLowerCase();

/** In another language, Moodle's worksheet is known by the one word that starts every row, before a number. */
function isTranslatedWorksheet(headers: readonly string[], rows: readonly Row[]): boolean {
  const words = new Set(rows.map(({ texts }) => /^(\p{L}[^\d@]*)\d+$/u.exec(texts[0])?.[1]));
  const isOfOtherIds = [...ID_HEADERS.login, ...ID_HEADERS.number, ...NAME_HEADERS].includes(headers[0]);
  return words.size === 1 && !words.has(undefined) && !isOfOtherIds;
}

export class Roster {
  readonly sheet: Sheet;
  readonly students: readonly Student[];
  /** The column for the marks. */
  readonly column: number;
  /** That column's assignment. */
  readonly title: string;
  /** That column's points as they are written, and what the column shows, if the file says. */
  readonly points: string | undefined;
  readonly display: string | undefined;
  private readonly headers: readonly string[];
  /** Canvas's second or third row. */
  private readonly pointsRow: Row | undefined;
  /** Moodle's worksheet for one assignment. */
  private readonly isWorksheet: boolean;
  private readonly isTranslated: boolean;

  constructor(
    readonly path: string,
    lab: { name: string; title: string },
    private readonly columnName?: string,
  ) {
    const known = [...ALL_ID_HEADERS, spaced(columnName ?? 'id')];
    this.sheet = new Sheet(path, (texts) => texts.filter((text) => known.includes(spaced(text))).length);
    this.headers = this.sheet.header.texts.map(spaced);
    const rows = this.sheet.rows.filter(({ texts }) => texts.join() !== this.sheet.header.texts.join());
    this.isTranslated =
      !this.headers.includes('identifier') && columnName !== undefined && isTranslatedWorksheet(this.headers, rows);
    this.isWorksheet = this.isTranslated || this.headers.includes('identifier');
    const listed = rows.filter((row) => Object.values(this.idsIn(row)).some((each) => each.length > 0));
    if (listed.length === 0) throw new UserError(`${path} lists no students, or has no column of their ids`);
    this.pointsRow = rows
      .slice(0, rows.indexOf(listed[0]))
      .find(({ texts }) => this.headers.includes('id') && texts.some((text) => /^\d|^points possible$/i.test(text)));

    this.column = this.markColumn(lab);
    this.students = listed.map((row) => this.studentIn(row));
    const header = this.sheet.header.texts[this.column];
    const [, total, display] = BLACKBOARD_POINTS.exec(header) ?? [];
    this.title = titleOf(header);
    this.points = this.worksheetPoints() || this.pointsRow?.texts[this.column] || total;
    this.display = this.isWorksheet && this.headers.includes('scale') ? 'Scale' : display?.trim();
  }

  /** The one that was asked for, or else the one that is named like the lab. */
  private markColumn(lab: { name: string; title: string }): number {
    const { texts, line } = this.sheet.header;
    const isReadOnly = (index: number): boolean => /^\(.*\)$/.test(this.pointsRow?.texts[index] ?? '');
    const isOfNames = (index: number): boolean => [...ALL_ID_HEADERS, ...NAME_HEADERS].includes(this.headers[index]);
    const open = [...texts.keys()].filter((index) => texts[index] && !isOfNames(index) && !isReadOnly(index));
    const wanted = (this.columnName === undefined ? [lab.name, lab.title] : [this.columnName]).map(spaced);
    const matches = bestOf(open, (index) => {
      const title = spaced(titleOf(texts[index]));
      if (texts[index] === this.columnName) return 3;
      if (wanted.includes(title) || wanted.includes(this.headers[index])) return 2;
      if (this.columnName === undefined && this.isWorksheet && title === 'grade') return 2;
      return Number(!MOODLE_DERIVED.test(texts[index]) && wanted.some((words) => ` ${title} `.includes(` ${words} `)));
    });
    if (matches.length === 1) return matches[0];
    const [count, listed] = matches.length === 0 ? ['no column is', open] : ['several columns are', matches];
    const advice = `choose one with --column: ${listed.map((index) => `"${texts[index]}"`).join(', ')}`;
    throw new UserError(`${this.path}:${line}: ${count} named like "${this.columnName ?? lab.name}"; ${advice}`);
  }

  /** In every language, the maximum is in the column after the marks, and is the same in each row. */
  private worksheetPoints(): string | undefined {
    const maximum = this.isTranslated ? this.column + 1 : this.headers.indexOf('maximum grade');
    const values = new Set(this.students.map(({ row }) => row.texts[maximum]).filter(Boolean));
    return this.isTranslated && values.size > 1 ? undefined : [...values].join(' or ');
  }

  private under({ texts }: Row, headers: readonly string[]): string[] {
    return texts.filter((text, index) => text && headers.includes(this.headers[index]));
  }

  private identifierIn(row: Row): string {
    return (this.isTranslated ? row.texts[0] : this.under(row, ID_HEADERS.participant)[0]) ?? '';
  }

  private idsIn(row: Row): Student['ids'] {
    const ids = Object.entries(ID_HEADERS).map(([kind, headers]) => [kind, this.under(row, headers).map(idFrom)]);
    const identifier = idFrom(this.identifierIn(row));
    const participant = /^\D*(\d+)$/.exec(identifier)?.slice(1) ?? (identifier ? [identifier] : []);
    return { ...Object.fromEntries(ids), participant };
  }

  private studentIn(row: Row): Student {
    const { isTranslated, column } = this;
    const name = this.under(row, NAME_HEADERS).join(' ') || (isTranslated && column > 1 ? row.texts[1] : '') || '';
    // A worksheet has the group just before the marks, or before the marker's name if there is one.
    const groups = this.under(row, ['group']).concat(
      isTranslated ? row.texts.slice(Math.max(2, column - 2), column) : [],
    );
    return {
      row,
      name,
      words: wordsOf(name),
      letters: cleanedByCanvas(name),
      identifier: this.identifierIn(row),
      groups,
      hasNoSubmission: /^no submission/i.test(this.under(row, ['status']).join()),
      ids: this.idsIn(row),
    };
  }
}

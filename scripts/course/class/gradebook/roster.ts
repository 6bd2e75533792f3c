// What the rows and columns of a gradebook mean, as Canvas, Moodle and Blackboard export it.

import { UserError } from '../../../common/user-error.ts';
import { bestOf, spaced } from '../submission/names.ts';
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
const BLACKBOARD_POINTS = /\s*\[[^\]]*: (?:[a-z ]+ )?([\d.,]+)[^\]]*\]\s*(?:\|\s*\w+)?$/i;
const MOODLE_DERIVED = /\((feedback|percentage|letter)\)$|^feedback: /i;

export interface Student {
  readonly row: Row;
  readonly name: string;
  readonly group?: string;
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
  private readonly headers: readonly string[];
  /** Canvas's second or third row. */
  private readonly pointsRow: Row | undefined;
  /** Moodle's worksheet for one assignment. */
  private readonly isWorksheet: boolean;

  constructor(
    readonly path: string,
    private readonly columnName?: string,
  ) {
    const known = [...ALL_ID_HEADERS, spaced(columnName ?? 'id')];
    this.sheet = new Sheet(path, (texts) => texts.filter((text) => known.includes(spaced(text))).length);
    this.headers = this.sheet.header.texts.map(spaced);
    const rows = this.sheet.rows.filter(({ texts }) => texts.join() !== this.sheet.header.texts.join());
    this.isWorksheet =
      this.headers.includes('identifier') || (columnName !== undefined && isTranslatedWorksheet(this.headers, rows));
    const all = rows.map((row) => this.studentIn(row));
    this.students = all.filter(({ ids }) => Object.values(ids).some((each) => each.length > 0));
    this.pointsRow = rows
      .slice(0, rows.indexOf(this.students[0]?.row))
      .find(({ texts }) => this.headers.includes('id') && texts.some((text) => /^\d|^points possible$/i.test(text)));
    if (this.students.length === 0) throw new UserError(`${path} lists no students, or has no column of their ids`);
  }

  /** The one that was asked for, or else the one that is named like the lab. */
  markColumn(lab: { name: string; title: string }): number {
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

  /** As it is written, if the file says. */
  pointsOf({ texts }: Row, column: number): string | undefined {
    const maximum = this.headers.indexOf('maximum grade');
    if (maximum >= 0) return texts[maximum];
    const hasMaximumNext = this.students.every(({ row }) => row.texts[column + 1] === texts[column + 1]);
    if (this.isWorksheet && hasMaximumNext && !this.headers.includes('identifier')) return texts[column + 1];
    return this.pointsRow?.texts[column] || BLACKBOARD_POINTS.exec(this.sheet.header.texts[column])?.[1];
  }

  private studentIn(row: Row): Student {
    const under = (names: readonly string[]): string[] =>
      row.texts.filter((text, index) => text && names.includes(this.headers[index]));
    const ids = Object.fromEntries(
      Object.entries(ID_HEADERS).map(([kind, names]) => [kind, under(names).map(idFrom)]),
    ) as Record<IdKind, string[]>;
    const identifier = ids.participant[0] ?? (this.isWorksheet ? row.texts[0] : '');
    ids.participant = /^\D*(\d+)$/.exec(identifier)?.slice(1) ?? (identifier ? [identifier] : []);
    const name = under(NAME_HEADERS).join(' ') || row.texts[0];
    return { row, name, group: under(['group'])[0], ids };
  }
}

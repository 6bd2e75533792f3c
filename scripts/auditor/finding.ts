// A broken rule, with what is needed to look for its cause.

import { columns } from '../common/text.ts';
import { UserError } from '../common/user-error.ts';
import { type Rule, RULES } from './rules.ts';
import { pageName } from './view/describe.ts';
import type { HistoryLine } from './view/history-lines.ts';

export interface Subject {
  readonly pid?: number;
  readonly pageNumber?: number;
  readonly frame?: number;
}

/** The kernel's source line for each line of a history, by the line's id. */
export type Places = ReadonlyMap<number, string>;

/** The title and the lines, or nothing if there are no lines. */
export function historyTable(
  title: string,
  lines: readonly HistoryLine[],
  places: Places | undefined,
  showsEvents: boolean,
): string[] {
  const rows = lines.map(({ id, event, text }) => [`  ${showsEvents ? event : ''}`, places?.get(id) ?? '', text]);
  return rows.length > 0 ? [title, columns(rows, 'rll')] : [];
}

export class AuditFinding extends UserError {
  constructor(
    readonly rule: Rule,
    readonly seen: string,
    readonly subject: Subject,
    /** How many events the kernel had announced when the rule was seen to be broken. */
    readonly event: number,
    /** The last few things that happened to the page, frame or process concerned. */
    readonly history: readonly HistoryLine[],
  ) {
    super();
    this.message = this.describe();
  }

  describe(places?: Places): string {
    const { pid, pageNumber, frame } = this.subject;
    const parts = [
      pid !== undefined && `process ${pid}`,
      pageNumber !== undefined && pageName(pageNumber),
      frame !== undefined && `frame ${frame}`,
    ].filter(Boolean);
    const section = (title: string, isAnnounced: boolean): string[] =>
      historyTable(
        title,
        this.history.filter((line) => line.isAnnounced === isAnnounced),
        places,
        this.event > 0,
      );
    return [
      `audit finding${this.event > 0 ? ` after event ${this.event}` : ''}: ${this.rule}`,
      `  rule:  ${RULES[this.rule]}`,
      `  seen:  ${this.seen[0].toUpperCase()}${this.seen.slice(1)}.`,
      ...(parts.length > 0 ? [`  where: ${parts.join(', ')}`] : []),
      ...section('What the machine did before the finding:', false),
      ...section('What the kernel announced:', true),
    ].join('\n');
  }
}

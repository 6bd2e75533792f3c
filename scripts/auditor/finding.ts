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

  /** `places` has the kernel's source line for each line of the history, by its id. */
  describe(places: ReadonlyMap<number, string> = new Map()): string {
    const { pid, pageNumber, frame } = this.subject;
    const parts = [
      pid !== undefined && `process ${pid}`,
      pageNumber !== undefined && pageName(pageNumber),
      frame !== undefined && `frame ${frame}`,
    ].filter(Boolean);
    const section = (title: string, isAnnounced: boolean): string[] => {
      const rows = this.history
        .filter((line) => line.isAnnounced === isAnnounced)
        .map(({ id, event, text }) => [`  ${this.event > 0 ? event : ''}`, places.get(id) ?? '', text]);
      return rows.length > 0 ? [title, columns(rows, 'rll')] : [];
    };
    return [
      `audit finding${this.event > 0 ? ` after event ${this.event}` : ''}: ${this.rule}`,
      `  rule:  ${RULES[this.rule]}`,
      `  seen:  ${this.seen}.`,
      ...(parts.length > 0 ? [`  where: ${parts.join(', ')}`] : []),
      ...section('What led to it:', false),
      ...section('What the kernel announced:', true),
    ].join('\n');
  }
}

// A broken rule, with what is needed to look for its cause.

import type { KernelEvent } from '../../kernel/events.ts';
import { describeEvent } from '../events/describe.ts';
import { columns } from '../host/terminal.ts';
import { UserError } from '../host/user-error.ts';
import { fromKernelString } from '../run/boot-disk.ts';
import { type Rule, RULES, type Subject } from './rules.ts';

export interface NumberedEvent {
  /** Counting the kernel's events from 1. */
  readonly number: number;
  readonly event: KernelEvent;
}

export class AuditFinding extends UserError {
  constructor(
    readonly rule: Rule,
    readonly seen: string,
    readonly subject: Subject,
    /** The number of the last event before the rule was seen to be broken. */
    readonly event: number,
    /** The last few events of the page or frame concerned. */
    readonly history: readonly NumberedEvent[],
  ) {
    super();
    this.message = this.describe();
  }

  /** `places` has the kernel's source line for each event, by its number. */
  describe(places: ReadonlyMap<number, string> = new Map()): string {
    const { pid, pageNumber, frame, block } = this.subject;
    const parts = [
      pid !== undefined && `process ${pid}`,
      pageNumber !== undefined && `page 0x${pageNumber.toString(16)}`,
      frame !== undefined && `frame ${frame}`,
      block !== undefined && `block ${block}`,
    ].filter(Boolean);
    const rows = this.history.map(({ number, event }) => [
      `  ${number}`,
      places.get(number) ?? '',
      fromKernelString(describeEvent(event)),
    ]);
    return [
      `audit finding after event ${this.event}: ${this.rule}`,
      `  rule:  ${RULES[this.rule]}`,
      `  seen:  ${this.seen}.`,
      ...(parts.length > 0 ? [`  where: ${parts.join(', ')}`] : []),
      ...(rows.length > 0 ? ['What led to it:', columns(rows, 'rll')] : []),
    ].join('\n');
  }
}

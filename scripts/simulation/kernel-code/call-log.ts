// Notes the last calls of a traced kernel that concern one page or frame, with their arguments and results.

import { columns } from '../../common/text.ts';
import { show } from './show.ts';
import { placeOf } from './sites.ts';
import { type Call, type Tracer, variableOf } from './tracer.ts';

const CALLS_TOLD = 8;
const PAGE_NUMBER = /(^p|P)age(Number)?$|^vpn$/;

interface Entry {
  readonly place: string;
  readonly call: string;
  outcome: string;
}

export interface Concern {
  pageNumber?: number;
  /** It may change, as the page moves. */
  frame?: number;
}

function outcomeOf({ state, result, site }: Call): string {
  if (state === 'threw') return `was cut short at line ${site.line}`;
  return result === undefined
    ? 'returned nothing'
    : `returned ${show(result, site.function.name.replace(/.*\./, ''))} at line ${site.line}`;
}

export class CallLog {
  private readonly concerned: Entry[] = [];
  private readonly latest: Entry[] = [];
  private readonly open = new WeakMap<Call, Entry>();
  /** The kernel's objects that have been seen to stand for the page. */
  private readonly pages = new WeakSet<object>();

  /** Showing arguments is slow, so calls that concern something else are noted only while `isNearTheEnd`. */
  constructor(
    tracer: Tracer,
    private readonly concern: Concern,
    private readonly isNearTheEnd: () => boolean,
  ) {
    tracer.onEnter = (call) => tracer.unseen(() => this.enter(call));
    tracer.onStep = ({ kind, call }) => {
      const entry = kind === 'return' && this.open.get(call);
      if (entry) entry.outcome = tracer.unseen(() => outcomeOf(call));
    };
  }

  /** With a heading. Empty if there were no calls. `subject` names what they concern. */
  describe(subject: string): string[] {
    const isConcerned = this.concerned.length > 0;
    // Of calls that are alike, the last stands for all.
    const told = new Map<string, string[]>();
    for (const { place, call, outcome } of isConcerned ? this.concerned : this.latest) {
      const text = `${call} ${outcome}`;
      const isRepeat = told.delete(text);
      told.set(text, [`  ${place}`, text + (isRepeat ? ', as before' : '')]);
    }
    const rows = [...told.values()].slice(-CALLS_TOLD);
    return rows.length === 0
      ? []
      : [`The last calls of your functions${isConcerned ? ` for ${subject}` : ''}:`, columns(rows)];
  }

  private enter(call: Call): void {
    const { name, parameters } = call.site.function;
    if (name.includes(' ')) return;
    const values = parameters.map((parameter) => variableOf(call, parameter));
    // All are looked at, as each may teach which object is the page.
    const isConcerned = values.filter((value, index) => this.concerns(parameters[index], value)).length > 0;
    if (!isConcerned && !this.isNearTheEnd()) return;

    const shown = values.map((value, index) => `${parameters[index]}=${show(value, parameters[index], 0)}`);
    const entry = {
      place: placeOf(call.site),
      call: `${name}(${shown.join(', ')})`,
      outcome: 'had not returned',
    };
    const entries = isConcerned ? this.concerned : this.latest;
    // Enough that some are left once repeats have been joined.
    if (entries.push(entry) > 100 * CALLS_TOLD) entries.splice(0, 50 * CALLS_TOLD);
    this.open.set(call, entry);
  }

  private concerns(name: string, value: unknown): boolean {
    const { pageNumber, frame } = this.concern;
    if (typeof value === 'number') {
      if (/frame$/i.test(name)) return value === frame;
      return /address$/i.test(name) ? value >>> 12 === pageNumber : PAGE_NUMBER.test(name) && value === pageNumber;
    }
    if (typeof value !== 'object' || value === null) return false;
    const isInFrame = frame !== undefined && Object.getOwnPropertyDescriptor(value, 'frame')?.value === frame;
    if (isInFrame && pageNumber !== undefined) this.pages.add(value);
    return isInFrame || this.pages.has(value);
  }
}

// The `console` of a kernel in the sandbox. Every method is harmless, and the last lines can be kept to show.

import { grouped } from '../../common/text.ts';
import { show } from '../../simulation/kernel-code/show.ts';

// prettier-ignore
export const CONSOLE_METHODS = [
  'log', 'info', 'debug', 'warn', 'error', 'trace', 'dir', 'dirxml', 'table', 'assert', 'count', 'countReset', 'group',
  'groupCollapsed', 'groupEnd', 'time', 'timeLog', 'timeEnd', 'timeStamp', 'profile', 'profileEnd', 'clear',
] as const;

const LINES_KEPT = 20;
const MAX_LINE = 300;
const MAX_VALUES = 16;
/** Showing an object takes time, so a kernel that logs without end gets less and less detail. */
const OBJECTS_IN_FULL = 2000;
const OBJECTS_IN_BRIEF = 50_000;
const PRINTING = [
  'log',
  'info',
  'debug',
  'warn',
  'error',
  'trace',
  'dir',
  'dirxml',
  'table',
  'group',
  'groupCollapsed',
];

/** As `console.log` does with "%d" and its kin, which a C programmer is sure to write. */
function lineOf([first, ...rest]: readonly unknown[]): string {
  const fill = (code: string): string => (code === '%%' ? '%' : rest.length > 0 ? String(rest.shift()) : code);
  const start = typeof first === 'string' && rest.length > 0 ? first.replace(/%[%sdifoOj]/g, fill) : first;
  return [start, ...rest]
    .map(String)
    .join(' ')
    .replace(/\s*\n\s*/g, ' ')
    .trimEnd()
    .slice(0, MAX_LINE);
}

const fixed = (value: unknown, depth: number): unknown => (Object(value) === value ? show(value, '', depth) : value);

/** One call of the console, as a line. */
export const logLineOf = (values: readonly unknown[]): string =>
  values.length === 0 ? '' : lineOf(values.slice(0, MAX_VALUES).map((value) => fixed(value, 2)));

export class KernelLog {
  private readonly latest: unknown[][] = [];
  private count = 0;
  private objects = 0;

  /** An object is shown at once, as it may change. */
  add(values: readonly unknown[]): void {
    const kept = values.slice(0, MAX_VALUES).map((value) => {
      if (Object(value) !== value) return value;
      return ++this.objects > OBJECTS_IN_BRIEF ? '(an object)' : fixed(value, this.objects > OBJECTS_IN_FULL ? 1 : 2);
    });
    this.latest[this.count++ % LINES_KEPT] = kept.length > 0 ? kept : [''];
  }

  /** With a heading. Empty if nothing was written. */
  describe(): string[] {
    const { latest, count } = this;
    const oldest = count > LINES_KEPT ? count % LINES_KEPT : 0;
    const lines = [...latest.slice(oldest), ...latest.slice(0, oldest)].map((values) => `  ${lineOf(values)}`);
    const part = count > LINES_KEPT ? `, the last ${LINES_KEPT} lines of ${grouped(count)}` : '';
    return count === 0 ? [] : [`The kernel's console${part}:`, ...lines];
  }
}

/** `current` gives the log to write to, if one is being kept. */
export function kernelConsole(current: () => Pick<KernelLog, 'add'> | undefined): object {
  const methodFor = (name: string): ((...values: unknown[]) => void) => {
    if (name === 'assert')
      return (holds, ...values) => void (holds || current()?.add(['Assertion failed:', ...values]));
    return PRINTING.includes(name) ? (...values) => current()?.add(values) : () => {};
  };
  return Object.fromEntries(CONSOLE_METHODS.map((name) => [name, methodFor(name)]));
}

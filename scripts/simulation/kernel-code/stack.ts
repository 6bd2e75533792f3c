// Reads the kernel's calls out of an error's stack. A generator's callers are there too, through each `yield*`.

import { columns } from '../../common/text.ts';

export interface KernelPlace {
  /** Such as `kernel/vm/fault.ts`. */
  readonly file: string;
  readonly line: number;
  /** Such as `FaultHandler.handle`; empty for a callback. */
  readonly name: string;
}

/** The depth to ask of the engine, to reach from within the machine to the bottom of a task. */
export const STACK_DEPTH = 80;
const MOST_SHOWN = 14;

/** V8 writes `  at NAME (PLACE)`, and other engines `NAME@PLACE`. */
const FRAME = /^(?:\s+at (?:async )?(?:(.*?) \()?|([^\s@]*)@)(.+?):(\d+):(\d+)\)?$/gm;
/** A loader may put a query after the path. For `--kernel` that is the file's name within the kernel. */
const KERNEL_FILE = /.*(?:^|[/?])(kernel\/[^?]+\.ts)(?:\?.*)?$/;

type Original = (location: string, line: number, column: number) => { location: string; line: number };

const tidyName = (name: string): string =>
  /<|(^|\.)eval( |$)/.test(name) ? '' : name.replace(/ \[as .*|\b[gs]et |^Object\./g, '');

/** Innermost first, leaving out `panic` itself. `original` undoes a build's bundling. */
export function placesIn(stack: string, original: Original = (location, line) => ({ location, line })): KernelPlace[] {
  return [...stack.matchAll(FRAME)].flatMap(([, v8Name, otherName, generated, row, column]) => {
    const { location, line } = original(generated, +row, +column);
    const path = location.replaceAll('\\', '/');
    const file = KERNEL_FILE.exec(path)?.[1];
    // pagelab itself may be installed below a folder of that name.
    const isKernel = file && file !== 'kernel/panic.ts' && !/\.test\.ts$|\/(scripts|machine)\//.test(file);
    return isKernel ? [{ file, line, name: tidyName(v8Name ?? otherName ?? '') }] : [];
  });
}

/** A panic that only passes on a policy's exception has the telling stack in its cause. */
export function stackOf(error: unknown): string {
  const { name, stack = '', cause } = Object(error);
  return `${(name === 'KernelPanic' && cause?.stack) || stack}`;
}

/** The host's way from an error to the kernel's calls in it. */
export type PlacesOf = (error: { readonly stack?: string }) => KernelPlace[];

/** The line to name for something that the kernel did. Its statistics only pass things on. */
export const doerOf = (places: readonly KernelPlace[]): KernelPlace | undefined =>
  places.find(({ file }) => file !== 'kernel/vm/statistics.ts');

export const nameOfPlace = ({ file, line }: KernelPlace): string => `${file}:${line}`;

/** Empty if there are none. A call that recurs is shown once. */
export function describeStack(places: readonly KernelPlace[]): string[] {
  const rows = [...new Map(places.map((place) => [nameOfPlace(place), place.name]))].slice(0, MOST_SHOWN);
  if (rows.length === 0) return [];
  return ["The kernel's stack, innermost first:", columns(rows.map(([place, name]) => [`  ${place}`, name]))];
}

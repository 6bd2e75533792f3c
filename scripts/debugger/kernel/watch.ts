// A watchpoint on a field of a kernel object. The object is known by its serial number, so a replay can find it.

import { UserError } from '../../common/user-error.ts';
import { show } from '../../simulation/kernel-code/show.ts';
import { placeOf, type Site } from '../../simulation/kernel-code/sites.ts';
import type { Call } from '../../simulation/kernel-code/tracer.ts';
import type { StopMessage } from '../move.ts';
import { KernelExpression } from './evaluate.ts';
import type { TracedKernel } from './traced.ts';

export interface Field {
  readonly text: string;
  readonly serial: number;
  /** That object, in a few words. */
  readonly owner: string;
  /** The way from that object to the field. */
  readonly keys: readonly PropertyKey[];
}

/** An object that a built-in method made has no serial number, and is reached through the nearest that has. */
export function findField(kernel: TracedKernel, text: string, call: Call): Field {
  const valueOf = (part: string): unknown => kernel.aside(() => new KernelExpression(part).valueIn(call));
  const keys: PropertyKey[] = [];
  let node = new KernelExpression(text).tree;
  const textOf = ({ start, end }: { start: number; end: number }): string => text.slice(start - 1, end - 1);
  // A name that the kernel lacks may be the program's, so that is the error to give.
  if (node.type === 'Identifier') valueOf(text);
  if (node.type === 'ChainExpression') node = node.expression;
  while (node.type === 'MemberExpression') {
    keys.unshift(node.computed ? (valueOf(textOf(node.property)) as PropertyKey) : textOf(node.property));
    const [whole, object] = [textOf(node.object), valueOf(textOf(node.object))];
    if (typeof object !== 'object' || object === null)
      throw new UserError(`${whole} is ${show(object)}, which has no fields.`);
    if (!node.computed && !(keys[0] in object)) throw new UserError(`${whole} has no field "${String(keys[0])}".`);
    const serial = kernel.tracer!.serialOf(object);
    if (serial !== undefined) {
      kernel.followed.set(serial, object);
      return { text, serial, owner: show(object, '', 0).replace(/ \(.*/, ''), keys };
    }
    node = node.object;
  }
  throw new UserError(
    keys.length === 0
      ? 'In the kernel, you can watch only a field of an object, such as page.dirty.'
      : 'The debugger could not find that object again in a replay. Name the object through a chain of fields that starts at `this`.',
  );
}

/** Compares the field with what it was, each time that it is asked. */
export class FieldWatch {
  /** The step from which the kernel went on to make the latest change. */
  cause = 0;
  private known: { value: unknown; size: unknown; shown: string } | undefined;
  private previous: { step: number; site: Site | undefined } = { step: 0, site: undefined };

  constructor(
    private readonly kernel: TracedKernel,
    private readonly field: Field,
  ) {}

  look(): StopMessage {
    const { kernel, field, known, previous } = this;
    const { steps, top } = kernel.tracer!;
    this.previous = { step: steps, site: top?.site };
    const object = kernel.followed.get(field.serial);
    if (!object) return undefined;
    const value = this.read(object);
    // A collection that has grown or shrunk has changed too.
    const size = value instanceof Map || value instanceof Set ? value.size : Array.isArray(value) && value.length;
    if (known && Object.is(known.value, value) && known.size === size) return undefined;

    const shown = show(value, String(field.keys.at(-1)));
    this.known = { value, size, shown };
    this.cause = previous.step;
    const where = previous.site ? `, by ${previous.site.function.name} at ${placeOf(previous.site)}` : '';
    return `${field.text} ${known ? `is changed from ${known.shown} to` : 'starts as'} ${shown}${where}`;
  }

  private read(object: object): unknown {
    try {
      return this.kernel.aside(() => this.field.keys.reduce((whole, key) => Object(whole)[key], object));
    } catch {
      // A getter may panic.
      return undefined;
    }
  }
}

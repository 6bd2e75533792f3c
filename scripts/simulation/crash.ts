// Puts a crash of the kernel into one message, with the line of the kernel's source at which it happened.

import { UserError } from '../common/user-error.ts';
import { show } from './kernel-code/show.ts';
import { nameOfPlace, type PlacesOf } from './kernel-code/stack.ts';

// By name, because a student's kernel has its own copy of each class.
const KINDS: Record<string, string> = {
  KernelPanic: 'kernel panic',
  MachineCheck: 'machine check',
  Runaway: 'the kernel was stopped',
};

export class KernelCrash extends UserError {}

/** Any error that is not the kernel's is returned as it is. */
export function explainCrash(error: unknown, placesOf: PlacesOf): unknown {
  if (error instanceof UserError) return error;
  if (!(error instanceof Error))
    return new KernelCrash(`the kernel threw ${show(error, '', 2)}, and nothing caught it`, { cause: error });
  const [place] = placesOf(error);
  const kind = KINDS[error.name] ?? (place && `the kernel threw ${error.name}`);
  if (!kind) return error;
  const message = error.message.replace(`${kind}: `, '');
  return new KernelCrash(`${kind}${place ? ` at ${nameOfPlace(place)}` : ''}: ${message}`, { cause: error });
}

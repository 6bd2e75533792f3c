// Puts a crash of the kernel into one message, with the line of the kernel's source at which it happened.

import { kernelPlaces } from '../host/kernel-place.ts';
import { UserError } from '../host/user-error.ts';

// By name, because a student's kernel has its own copy of each class.
const KINDS: Record<string, string> = {
  KernelPanic: 'kernel panic',
  MachineCheck: 'machine check',
  Runaway: 'the kernel was stopped',
};

export function explainCrash(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof UserError) return error;
  const [place] = kernelPlaces(error);
  const kind = KINDS[error.name] ?? (place && `the kernel threw ${error.name}`);
  if (!kind) return error;
  return new UserError(`${kind}${place ? ` at ${place.file}:${place.line}` : ''}: ${error.message}`, { cause: error });
}

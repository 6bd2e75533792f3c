// Puts a crash of the kernel into one message, with the line of the kernel's source at which it happened.

import { UserError } from '../host/user-error.ts';

/** The innermost place in kernel/, apart from `panic` itself. Known only when the kernel runs from its source. */
export function placeInKernel(error: Error): string | undefined {
  const places = (error.stack ?? '').replaceAll('\\', '/').matchAll(/(?<=[/( ])kernel\/[\w/-]+\.ts:\d+/g);
  return [...places].map(([place]) => place).find((place) => !place.startsWith('kernel/panic.ts'));
}

export function explainCrash(error: unknown): unknown {
  if (!(error instanceof Error) || error instanceof UserError) return error;
  const place = placeInKernel(error);
  // By name, because a student's kernel has its own copy of each class.
  const kind =
    error.name === 'KernelPanic'
      ? 'kernel panic'
      : error.name === 'MachineCheck'
        ? 'machine check'
        : place && `the kernel threw a ${error.name}`;
  return kind ? new UserError(`${kind}${place ? ` at ${place}` : ''}: ${error.message}`, { cause: error }) : error;
}

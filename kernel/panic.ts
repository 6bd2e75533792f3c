// A broken invariant stops the kernel at once, near its cause.

export class KernelPanic extends Error {
  override readonly name = 'KernelPanic';
}

export function panic(invariant: string): never {
  throw new KernelPanic(invariant);
}

// A broken invariant stops the kernel at once, near its cause.

export class KernelPanic extends Error {
  override readonly name = 'KernelPanic';
  frame: number | undefined;
}

/** If the invariant is about a frame, pass that frame, and pagelab will print the frame's history. */
export function panic(invariant: string, frame?: number): never {
  throw Object.assign(new KernelPanic(invariant), { frame });
}

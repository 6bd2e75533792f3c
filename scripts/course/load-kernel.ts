import type { KernelClass } from '../run/plan.ts';

export async function loadKernel(folder: string): Promise<KernelClass> {
  throw new Error(`not written yet ${folder}`);
}

// Compiles the C library and the bundled programs into dist/, so that no run has to wait for them.

import { rmSync } from 'node:fs';
import { bundledImages } from '../cc/bundled.ts';
import { buildShelf } from '../cc/prebuilt.ts';

export function prebuild(): void {
  const shelf = buildShelf();
  rmSync(shelf.folder, { recursive: true, force: true });
  bundledImages(shelf);
}

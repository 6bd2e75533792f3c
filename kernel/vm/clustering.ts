// Clustering writes a dirty page and its dirty neighbours in one disk request. Neighbours in the address space then
// become neighbours on the disk, so they can also be read back in one request.

import type { Page } from './page.ts';

/** Returns `page` and the unpinned neighbours that `awaitsWriting` accepts: at most `size` pages, in order of index. */
export function clusterAround(page: Page, size: number, awaitsWriting: (neighbour: Page) => boolean): Page[] {
  const cluster = [page];
  for (const step of [1, -1]) {
    for (let index = page.index + step; cluster.length < size; index += step) {
      const neighbour = page.siblings.get(index);
      // A page that mremap has moved is no longer at its index.
      if (!neighbour || !awaitsWriting(neighbour) || neighbour.pins > 0 || neighbour.index !== index) break;
      if (step > 0) cluster.push(neighbour);
      else cluster.unshift(neighbour);
    }
  }
  return cluster;
}

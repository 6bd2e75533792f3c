// Divides frames in proportion to weights, for the policies with fixed shares.

import { type Client, MINIMUM_QUOTA } from './policy.ts';

/** Sets the quota of every client. Each client gets at least the minimum, and no frame is lost to rounding. */
export function divideByWeight(clients: readonly Client[], frames: number, weightOf: (client: Client) => number): void {
  let framesLeft = frames;
  let weightLeft = clients.reduce((sum, client) => sum + weightOf(client), 0);
  // The lightest clients go first. Frames that they need to reach the minimum then come out of the larger shares.
  for (const client of clients.toSorted((a, b) => weightOf(a) - weightOf(b))) {
    const quota = Math.max(MINIMUM_QUOTA, Math.floor((framesLeft * weightOf(client)) / weightLeft));
    client.quota = quota;
    framesLeft -= quota;
    weightLeft -= weightOf(client);
  }
}

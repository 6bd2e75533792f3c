// fault-frequency RULE: two processes fault and run at random times, never just on a threshold. RULE says whether the
// quota is checked as it `grows` or as it `shrinks`.

import { MINIMUM_QUOTA } from '../kernel/allocation/policy.ts';
import { allocationNamed } from '../kernel/allocation/registry.ts';
import type { PageId } from '../kernel/replacement/policy.ts';
import { type Bench, pickFrom, Story, upTo } from './bench.ts';
import { StandInClient } from './client.ts';

const [GROW, SHRINK] = [1050, 4050];

export default function (bench: Bench): void {
  const story = new Story(bench);
  const policy = allocationNamed(`pff:grow=${GROW}:shrink=${SHRINK}`);
  const processes = [2, 3].map((pid) => ({ pid, client: new StandInClient(story), quietSince: 0 }));
  const isGrowth = bench.args[0] === 'grows';

  for (let step = 0; step < 300; step++) {
    const process = pickFrom(bench, processes);
    const { client, pid } = process;
    client.runTime += 100 * (1 + bench.random(isGrowth ? 18 : 30));
    const quiet = client.runTime - process.quietSince;
    const quota = (client.quota = 10 + bench.random(10));
    const expect = (wanted: number, rule: string): void =>
      story.require(client.quota === wanted, () => `the quota should be ${wanted}, but is ${client.quota}: ${rule}`);
    client.resident = quota - pickFrom(bench, [0, 0, 1, 3]);

    if (isGrowth || bench.random(5) === 0) {
      story.note(
        `process ${pid} faults after ${quiet} quiet instructions, with ${client.resident} of its ${quota} frames`,
      );
      policy.onPageIn!(client, step as PageId, [client]);
      const grows = quiet < GROW && client.resident >= quota;
      if (isGrowth)
        expect(
          grows ? quota + 1 : quota,
          `a fault earns a frame only if the quiet time is less than ${GROW} and the process has filled its quota`,
        );
      process.quietSince = client.runTime;
    } else {
      const used = MINIMUM_QUOTA + 1 + bench.random(client.resident - MINIMUM_QUOTA - 1);
      client.usedSinceSample.clear();
      for (const page of upTo(used)) client.usedSinceSample.add(page as PageId);
      story.note(`process ${pid} has run for ${quiet} quiet instructions, and used ${used} of its ${quota} frames`);
      policy.onRun!(client);
      expect(
        quiet > SHRINK ? used : quota,
        `the quota is cut to the pages in use only if the quiet time is more than ${SHRINK}. A fault or a cut restarts the quiet time`,
      );
      if (quiet > SHRINK) process.quietSince = client.runTime;
    }
  }
}

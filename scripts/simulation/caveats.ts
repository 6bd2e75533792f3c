// What a reader must know before trusting the figures of a run, in whole sentences.

import { CYCLES_PER_SECOND } from '../../machine/options.ts';
import { duration, grouped, percent } from '../common/text.ts';
import type { Settings } from './settings.ts';
import type { Stats } from './stats.ts';

/** Each of these can make the second run of MIN differ from the first, or take the choice of victim away from MIN. */
const MIN_OBSTACLES = {
  processes: 'several processes ran',
  daemon: 'the page-out daemon evicted pages early',
  quota: 'a quota limited the frames',
  'read-ahead': 'pages came in before their first use',
  'disk-errors': 'disk requests failed',
  timing: 'the program ran differently the second time',
};

export type MinObstacle = keyof typeof MIN_OBSTACLES;

/** Empty if no policy could have had fewer faults. With no eviction, the policy made no choice at all. */
export function minObstacles(
  stats: Omit<Stats, 'leaked' | 'min'>,
  settings: Settings,
  foreseen?: number,
): MinObstacle[] {
  const { processes, evictionsBy } = stats;
  const applies: Record<MinObstacle, boolean> = {
    processes: processes.length > 1,
    daemon: evictionsBy.daemon > 0,
    quota: evictionsBy.quota + evictionsBy['swap-out'] > 0,
    'read-ahead': stats.prefetch.pages > 0 || settings.warm,
    'disk-errors': stats.disk.errors > 0,
    timing: processes.length === 1 && processes[0].status !== null && stats.instructions !== foreseen,
  };
  return stats.evictions === 0 ? [] : (Object.keys(applies) as MinObstacle[]).filter((name) => applies[name]);
}

const time = (cycles: number): string => duration(cycles / CYCLES_PER_SECOND);

export function minCaveat({ min }: Stats): string | undefined {
  if (!min?.estimateBecause.length) return undefined;
  const reasons = min.estimateBecause.map((name) => MIN_OBSTACLES[name]).join(' and ');
  return `MIN is only an estimate here, because ${reasons}. Another policy may have fewer faults.`;
}

/** The figures of which loading the programs makes up more than half. */
export function swampedByStartUp({ startUp, cycles, effectiveAccessTime, references }: Stats): string[] {
  const shares = [
    ['the time', startUp.idleCycles / cycles],
    ['the effective access time', startUp.faultCycles / (effectiveAccessTime * references)],
  ] as const;
  return shares.filter(([, share]) => share > 0.5 && references > 0).map(([figure]) => figure);
}

export function caveatsOf(stats: Stats, { warm }: Settings): string[] {
  const { tracking, startUp, cycles, cache } = stats;
  const swamped = swampedByStartUp(stats).join(' and ');
  const cure = warm ? 'The programs did not fit in memory for --warm.' : 'Add --warm to leave that out.';
  return [
    stats.min && 'MIN is a yardstick. No computer knows the future, so MIN pays nothing for knowing it.',
    minCaveat(stats),
    tracking.cycles > 0 &&
      `This policy must see every reference, at ${grouped(tracking.cyclesPerReference)} cycles each. That took ${time(tracking.cycles)}, or ${percent(tracking.cycles / cycles)} of the time.\n` +
        'Clock needs only the use bit. Add --cost reference=0 to make the references free.',
    cache?.staleLoads &&
      `On real hardware, ${grouped(cache.staleLoads)} loads would have read stale data through a synonym.\n` +
        'The simulated caches hold no data, so the program still read the right values.',
    swamped &&
      `Start-up dominates ${swamped}. Loading the programs from the disk took ${time(startUp.cycles)}.\n${cure}`,
  ].filter((caveat): caveat is string => Boolean(caveat));
}

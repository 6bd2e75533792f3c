// Two processes whose every reference is known go through phases, and each quota is held beside the true working set.
// An estimate from samples may lag, so it need only lie between the sets of a shorter and a longer window.

import { MINIMUM_QUOTA } from '../kernel/allocation/policy.ts';
import { allocationNamed } from '../kernel/allocation/registry.ts';
import type { PageId } from '../kernel/replacement/policy.ts';
import { type Bench, Story, upTo } from './bench.ts';
import { StandInClient } from './client.ts';

const WINDOW = 32_000;
const RUNS_IN_A_WINDOW = 32;
const RUN = WINDOW / RUNS_IN_A_WINDOW;
/** How late a use may be heard of, and so also how much later it may be forgotten. */
const LAG = WINDOW / 4 + 2 * RUN;
const WINDOWS_IN_A_PHASE = 3;

type Phase = (run: number) => number[];

function phasesOf(bench: Bench): Phase[] {
  const [many, few] = [20 + bench.random(10), 5 + bench.random(4)];
  return [
    () => upTo(many),
    () => upTo(few),
    (run) => [100 + run],
    (run) => [run % 12, 1000],
    (run) => (run % RUNS_IN_A_WINDOW === 0 ? upTo(few).map((page) => 2000 + 10 * run + page) : []),
  ];
}

export default function (bench: Bench): void {
  const policy = allocationNamed(`working-set:window=${WINDOW}`);

  function* life(pid: number, phases: readonly Phase[]): Generator<void> {
    const story = new Story(bench);
    const client = new StandInClient(story);
    const lastUse = new Map<number, number>();
    /** Of each page, the latest use that the policy must have heard of, and those that it may not have yet. */
    const heard = new Map<number, number>();
    const unheard: [page: number, time: number][] = [];
    const within = (times: Map<number, number>, age: number): number =>
      [...times.values()].filter((time) => client.runTime - time <= age).length;

    function check(call: string): void {
      const { quota, runTime } = client;
      story.note(`at instruction ${runTime} of process ${pid}, ${call} leaves the quota at ${quota}`);
      const [least, most] = [within(heard, WINDOW - LAG), Math.max(MINIMUM_QUOTA, within(lastUse, WINDOW + 2 * LAG))];
      story.require(
        quota >= least,
        () =>
          `the quota is ${quota}, but the working set has at least ${least} pages, which were used well within the last ${WINDOW} instructions`,
      );
      story.require(
        quota <= most,
        () =>
          `the quota is ${quota}, but the working set has at most ${most} pages. The others were last used much more than ${WINDOW} instructions ago`,
      );
    }

    const runs = phases.flatMap((phase) => upTo(WINDOWS_IN_A_PHASE * RUNS_IN_A_WINDOW).map(phase));
    for (const pages of runs) {
      for (const page of pages) {
        const [id, faults] = [(100_000 * pid + page) as PageId, !lastUse.has(page)];
        lastUse.set(page, client.runTime);
        unheard.push([page, client.runTime]);
        if (faults) {
          heard.set(page, client.runTime);
          policy.onPageIn!(client, id, [client]);
          check('onPageIn');
          client.resident++;
        }
        client.usedSinceSample.add(id);
      }
      client.runTime += RUN;
      policy.onRun!(client);
      while (unheard.length > 0 && client.runTime - unheard[0][1] >= LAG) heard.set(...unheard.shift()!);
      check('onRun');
      yield;
    }
    const rate = (client.samples * RUNS_IN_A_WINDOW) / runs.length;
    story.require(
      rate <= 6,
      () => `the policy samples the use bits ${rate.toFixed(1)} times in a window, but may do so at most 6 times`,
    );
  }

  const lives = [life(2, phasesOf(bench)), life(3, phasesOf(bench).reverse())];
  for (let isOver = false; !isOver;) isOver = lives.map((each) => each.next().done).every(Boolean);
}

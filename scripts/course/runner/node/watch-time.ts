// Holds a sandbox's process to the backstop on time. A busy host delays the heartbeats, but does not change them.

import type { ChildProcess } from 'node:child_process';
import type { Readable } from 'node:stream';
import { measureSlowness, outOfTime, usualSeconds } from '../backstop.ts';
import type { Job, Message } from '../protocol.ts';
import { finishedTests } from '../supervise.ts';
import { HEARTBEAT_FD } from './limits.ts';

/** However short the time for a case, Node needs time to start and to compile the kernel. */
const LEAST_STARTING_SECONDS = 60;
/** A heartbeat takes next to no processor time. The first one has to wait for Node to start. */
const MOST_SILENT_SECONDS = { starting: 600, running: 60 };

let slowness: number | undefined;

function processorSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}

/** `messages` grows as they arrive. `timeout` replaces the calibrated backstop. Returns what ends the watch. */
export function watchTime(
  child: ChildProcess,
  { tests }: Job,
  messages: readonly Message[],
  timeout: number | undefined,
  stop: (cause: string) => void,
): () => void {
  function check(used: number): void {
    const usual = timeout ?? usualSeconds(tests[finishedTests(messages).length] ?? []);
    const least = messages.length > 0 ? usual : Math.max(usual, LEAST_STARTING_SECONDS);
    if (used <= least) return;
    const allowed = timeout ? least : Math.round(least * (slowness ??= measureSlowness(processorSeconds)));
    if (used > allowed) stop(outOfTime(allowed));
  }

  let [silent, mostSilent] = [0, MOST_SILENT_SECONDS.starting];
  (child.stdio[HEARTBEAT_FD] as Readable).setEncoding('utf8').on('data', (text: string) => {
    [silent, mostSilent] = [0, MOST_SILENT_SECONDS.running];
    const [, sent, used] = /(?:^|\n)(\d+) ([\d.]+)\n$/.exec(text) ?? [];
    if (Number(sent) === messages.length) check(Number(used));
  });
  // Ticks are counted, so that the time for which the grader itself was suspended is left out.
  const ticker = setInterval(() => {
    if (++silent > mostSilent) stop(`the sandbox used no processor time for ${mostSilent} s`);
  }, 1000);
  return () => clearInterval(ticker);
}

// Check: this worker becomes a sandbox, as a process does for `lab check`.

import { filesWhere } from '../../common/files.ts';
import { lockDown } from '../../course/runner/compartment.ts';
import { doJob } from '../../course/runner/job.ts';
import type { RequestOf } from '../protocol.ts';
import type { Channel } from './channel.ts';
import type { Tools } from './tools.ts';

export function check(
  { box, given, compile }: Tools,
  channel: Channel,
  { own, gone, tests }: RequestOf<'check'>,
): void {
  const modules = filesWhere(box.modules, (path) => (own[path] ?? given[path]) === given[path] && !gone.includes(path));
  const job = { own, modules, executables: box.executables, probes: box.probes, tests, withNotes: true };
  lockDown();
  for (const message of doJob(job, compile)) channel.send({ type: 'checked', message });
  channel.send({ type: 'ended' });
}

// `--inspect`: lets VS Code or Chrome debug the kernel, over a port that only this computer can reach.

import { open, url, waitForDebugger } from 'node:inspector';
import { UserError } from '../common/user-error.ts';

/** Call it in the thread that runs the kernel, once its files are loaded. */
export function waitForInspector(port: number, say: (line: string) => void): void {
  // Under `node --inspect`, or an editor's own launch, one is open already.
  if (!url()) open(port, '127.0.0.1');
  const address = url();
  if (!address) throw new UserError(`cannot listen on port ${port}; --inspect-port chooses another`);
  say(`waiting for VS Code or chrome://inspect at ${address}`);
  waitForDebugger();
  // eslint-disable-next-line no-debugger -- a stop before the kernel boots, to set breakpoints in
  debugger;
}

// Finds a kernel that loops for ever. Only the inspector can run code in a thread that never returns to its event loop.

import { Session } from 'node:inspector';
import { PROBE } from './protocol.ts';

const PROBE_EVERY_MS = 1000;

/** Call it before the worker starts. Returns the function that stops it. */
export function watchForLoops(isBusy: () => boolean): () => void {
  const inspector = new Session();
  let sessionId: string | undefined;
  let id = 0;
  inspector.connect();
  inspector.on('NodeWorker.attachedToWorker', ({ params }) => {
    if (params.workerInfo.url.includes('debug.worker')) sessionId = params.sessionId;
  });
  inspector.post('NodeWorker.enable', { waitForDebuggerOnStart: false });

  const timer = setInterval(() => {
    const message = JSON.stringify({
      id: ++id,
      method: 'Runtime.evaluate',
      params: { expression: `globalThis.${PROBE}?.()` },
    });
    if (sessionId && isBusy()) inspector.post('NodeWorker.sendMessageToWorker', { sessionId, message });
  }, PROBE_EVERY_MS);
  return () => {
    clearInterval(timer);
    inspector.disconnect();
  };
}

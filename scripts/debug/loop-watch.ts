// Finds a kernel that loops for ever. Only the inspector can run code in a thread that never returns to its event loop.

import { Session } from 'node:inspector';
import { PROBE } from './protocol.ts';

const PROBE_EVERY_MS = 1000;
const SETTLING_MS = 100;

export interface LoopWatch {
  /** Waits until no probe is running: ending the thread during one would end only the probe. */
  settle(): Promise<void>;
  stop(): void;
}

/** Call it before the worker starts. */
export function watchForLoops(isBusy: () => boolean): LoopWatch {
  const inspector = new Session();
  let sessionId: string | undefined;
  let id = 0;
  inspector.connect();
  inspector.on('NodeWorker.attachedToWorker', ({ params }) => {
    if (params.workerInfo.url.includes('debug.worker')) sessionId = params.sessionId;
  });
  inspector.post('NodeWorker.enable', { waitForDebuggerOnStart: false });

  function probe(): void {
    const params = { expression: `globalThis.${PROBE}?.()` };
    const message = JSON.stringify({ id: ++id, method: 'Runtime.evaluate', params });
    inspector.post('NodeWorker.sendMessageToWorker', { sessionId, message });
  }
  const timer = setInterval(() => sessionId && isBusy() && probe(), PROBE_EVERY_MS);

  return {
    settle: () =>
      new Promise((resolve) => {
        clearInterval(timer);
        inspector.on('NodeWorker.receivedMessageFromWorker', ({ params }) => {
          if (JSON.parse(params.message).id === id) setTimeout(resolve, SETTLING_MS);
        });
        probe();
      }),
    stop() {
      clearInterval(timer);
      inspector.disconnect();
    },
  };
}

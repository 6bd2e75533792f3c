// Starts workers. One is kept ready, so that a task need not wait for it.

import type { Contents } from '../contents.ts';
import type { Order, Reply } from '../protocol.ts';

/** A short task is over before the next worker competes with it. */
const HEAD_START_MS = 1500;

export interface Task {
  send(order: Order): void;
  end(): void;
}

export class Workers {
  private readonly url: string;
  private spare: Worker | undefined;

  constructor(private readonly contents: Contents) {
    this.url = URL.createObjectURL(new Blob([contents.worker], { type: 'text/javascript' }));
    this.spare = this.prepare();
  }

  /** The last reply is `ended`, unless the task is ended from here. */
  start(order: Order, onReply: (reply: Reply) => void): Task {
    // Nobody is waiting for the editor's diagnosis.
    const worker = order.type === 'diagnose' ? this.prepare() : this.takeSpare();
    const end = (): void => {
      worker.onmessage = null;
      worker.terminate();
    };
    worker.onmessage = ({ data }: MessageEvent<Reply>) => {
      if (data.type === 'ended') end();
      onReply(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      end();
      onReply({ type: 'console', pieces: [['error', `The browser has stopped the machine: ${event.message}`]] });
      onReply({ type: 'ended' });
    };
    worker.postMessage(order);
    return { send: (next) => worker.postMessage(next), end };
  }

  private takeSpare(): Worker {
    const worker = this.spare ?? this.prepare();
    this.spare = undefined;
    setTimeout(() => (this.spare ??= this.prepare()), HEAD_START_MS);
    return worker;
  }

  private prepare(): Worker {
    const worker = new Worker(this.url);
    const { files: given, toolbox } = this.contents;
    worker.postMessage({ type: 'tools', given, toolbox } satisfies Order);
    return worker;
  }
}

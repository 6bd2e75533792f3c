// The worker's end of its line to the page. What is meant for the console goes in batches, as a program may flood it.

import { Queue } from '../../common/queue.ts';
import { kernelConsole, logLineOf } from '../../course/runner/kernel-console.ts';
import { latestOf, type Reply, type OutputKind } from '../protocol.ts';

export class Channel {
  readonly commands = new Queue<string>();
  /** Lines for the programs. Undefined stands for the end. */
  readonly input = new Queue<string | undefined>();
  onInterrupt = (): void => {};
  private chunks: [OutputKind, string][] = [];
  private readonly decoders = { stdout: new TextDecoder(), stderr: new TextDecoder() };
  private readonly ports = new MessageChannel();

  constructor(private readonly post: (reply: Reply) => void) {}

  send(reply: Reply): void {
    this.flush();
    this.post(reply);
  }

  say(kind: OutputKind, text: string): void {
    const last = this.chunks.at(-1);
    if (last?.[0] === kind && kind.startsWith('std')) last[1] += text;
    else this.chunks.push([kind, text]);
  }

  readonly write = (stream: 'stdout' | 'stderr', bytes: Uint8Array): void =>
    this.say(stream, this.decoders[stream].decode(bytes, { stream: true }));

  /** Lets the page's requests in. A timer would take milliseconds to do that. */
  readonly pause = (): Promise<unknown> =>
    new Promise((resolve) => {
      this.flush();
      this.ports.port1.onmessage = resolve;
      this.ports.port2.postMessage(null);
    });

  async inputIsReady(): Promise<void> {
    if (this.input.items.length === 0) this.send({ type: 'needs-input' });
    await this.input.ready();
  }

  private flush(): void {
    const chunks = latestOf(this.chunks);
    this.chunks = [];
    if (chunks.length > 0) this.post({ type: 'console', chunks });
  }
}

/** From now on, each line that a kernel writes to its `console` goes to `take`. */
export function takeConsole(take: (line: string) => void): void {
  const log = { add: (values: readonly unknown[]): void => take(`${logLineOf(values)}\n`) };
  Object.assign(globalThis, { console: kernelConsole(() => log) });
}

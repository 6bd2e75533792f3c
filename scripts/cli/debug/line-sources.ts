// Where commands come from: a script, a pipe, a terminal, or GDB.

import { createInterface } from 'node:readline';
import { decodeText, utf16Order } from '../../common/decode-text.ts';
import { Queue } from '../../common/queue.ts';
import { complete } from '../../debugger/commands/table.ts';
import { readText } from '../../common/node/input-file.ts';
import { acceptGdb, framed, packetReader } from './gdb-socket.ts';

export interface LineSource {
  /** Undefined at the end. */
  next(prompt: string): Promise<string | undefined>;
  reply?(packet: string): void;
  close(): void;
}

/** Undefined stands for the end. */
class LineQueue extends Queue<string | undefined> {
  async next(): Promise<string | undefined> {
    await this.ready();
    return this.items[0] === undefined ? undefined : this.items.shift();
  }
}

export function fromScript(path: string): LineSource {
  const lines = readText(path).split('\n');
  return { next: async () => lines.shift(), close() {} };
}

/** Lines are passed on as they come, so that another program can hold a conversation. UTF-16 is read to its end first. */
export function fromPipe(): LineSource {
  const queue = new LineQueue();
  let unread: Uint8Array = new Uint8Array();
  const pass = (length: number): void => {
    if (length > 0) for (const line of decodeText(unread.subarray(0, length)).split('\n')) queue.add(line);
    unread = unread.subarray(length);
  };
  process.stdin.on('data', (chunk: Buffer) => {
    unread = Buffer.concat([unread, chunk]);
    if (!utf16Order(unread)) pass(unread.lastIndexOf(0x0a) + 1);
  });
  process.stdin.on('end', () => (pass(unread.length), queue.add(undefined)));
  return { next: () => queue.next(), close: () => process.stdin.destroy() };
}

export function fromTerminal(interrupt: () => boolean): LineSource {
  const queue = new LineQueue();
  const terminal = createInterface({
    input: process.stdin,
    output: process.stdout,
    completer: complete,
    historySize: 1000,
  });
  let isOpen = true;
  terminal.on('line', (line) => queue.add(line));
  terminal.on('close', () => ((isOpen = false), queue.add(undefined)));
  terminal.on('SIGINT', () => {
    // At the prompt, Ctrl-C only clears the line.
    if (!interrupt()) for (const name of ['e', 'u']) terminal.write(null, { ctrl: true, name });
  });
  return {
    next(prompt) {
      terminal.setPrompt(prompt);
      if (isOpen) terminal.prompt();
      return queue.next();
    },
    close: () => terminal.close(),
  };
}

export async function fromGdb(port: number, interrupt: () => boolean): Promise<LineSource> {
  const queue = new LineQueue();
  const socket = await acceptGdb(port, (line) => process.stderr.write(`${line}\n`));
  socket.on(
    'data',
    packetReader({
      onPacket: (packet) => queue.add(packet),
      onInterrupt: interrupt,
      acknowledge: (sign) => socket.write(sign),
    }),
  );
  socket.on('error', () => socket.destroy()).on('close', () => (queue.add(undefined), interrupt()));
  return {
    next: () => queue.next(),
    reply: (packet) => socket.write(framed(packet), 'latin1'),
    close: () => socket.end(),
  };
}

// Carries GDB's packets over TCP, on the loopback address only.

import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { messageOf, UserError } from '../../common/user-error.ts';

const MAX_PACKET = 16384;
const CTRL_C = '\x03';

const checksumOf = (payload: string): string =>
  Buffer.of(Buffer.from(payload, 'latin1').reduce((sum, byte) => sum + byte, 0)).toString('hex');

export const framed = (payload: string): string => `$${payload}#${checksumOf(payload)}`;

export interface PacketListener {
  onPacket(payload: string): void;
  onInterrupt(): void;
  acknowledge(sign: '+' | '-'): void;
}

/** Returns a function to feed with what arrives, in whatever pieces. */
export function packetReader({ onPacket, onInterrupt, acknowledge }: PacketListener): (text: string) => void {
  let unread = '';
  return (text) => {
    unread += text;
    for (;;) {
      const start = unread.includes('$') ? unread.indexOf('$') : unread.length;
      if (unread.slice(0, start).includes(CTRL_C)) onInterrupt();
      unread = unread.slice(start);
      const end = unread.indexOf('#');
      if (end < 0 && unread.length > MAX_PACKET) unread = '';
      if (end < 0 || unread.length < end + 3) return;
      const payload = unread.slice(1, end);
      const isIntact = checksumOf(payload) === unread.slice(end + 1, end + 3).toLowerCase();
      unread = unread.slice(end + 3);
      acknowledge(isIntact ? '+' : '-');
      if (isIntact) onPacket(payload);
    }
  };
}

/** Waits for one connection. */
export async function acceptGdb(port: number, say: (line: string) => void): Promise<Socket> {
  const server = createServer().listen(port, '127.0.0.1');
  await once(server, 'listening').catch((error: unknown) => {
    throw new UserError(`cannot listen on port ${port}: ${messageOf(error)}`);
  });
  say(`Waiting for GDB: target remote 127.0.0.1:${(server.address() as AddressInfo).port}`);
  const [socket] = (await once(server, 'connection')) as [Socket];
  server.close();
  return socket.setNoDelay().setEncoding('latin1');
}

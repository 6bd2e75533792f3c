import { Console } from 'node:console';
import { Writable } from 'node:stream';

/** To stand in for the global one, so that a kernel that is replayed does not say things twice. */
export const consoleTo = (write: (bytes: Uint8Array) => void): Console =>
  new Console(new Writable({ write: (bytes, _encoding, done) => (write(bytes), done()) }));

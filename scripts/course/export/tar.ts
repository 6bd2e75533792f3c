// Writes a POSIX ustar archive, which is the form in which Autolab takes an autograder.

import { UserError } from '../../host/user-error.ts';

const BLOCK = 512;
const MAX_NAME = 100;
const MAX_PREFIX = 155;

export interface Member {
  readonly bytes: Uint8Array;
  readonly mode: number;
}

function header(path: string, { bytes, mode }: Member): Buffer {
  const name = Buffer.from(path);
  const slash = name.length > MAX_NAME ? name.indexOf('/', name.length - MAX_NAME - 1) : undefined;
  if (slash !== undefined && (slash < 0 || slash > MAX_PREFIX))
    throw new UserError(`${path} is too long a name for a tar file`);
  const block = Buffer.alloc(BLOCK);
  const octal = (value: number, at: number, digits: number): number =>
    block.write(value.toString(8).padStart(digits, '0'), at);
  name.copy(block, 0, slash === undefined ? 0 : slash + 1);
  name.copy(block, 345, 0, slash ?? 0);
  octal(mode, 100, 7);
  octal(0, 108, 7); // owner
  octal(0, 116, 7); // group
  octal(bytes.length, 124, 11);
  octal(Math.floor(Date.now() / 1000), 136, 11);
  block.write('0', 156); // a plain file
  block.write('ustar\x0000', 257);
  // The checksum counts its own field as spaces.
  block.fill(' ', 148, 156);
  octal(
    block.reduce((sum, byte) => sum + byte, 0),
    148,
    6,
  );
  block[154] = 0;
  return block;
}

export function tar(members: ReadonlyMap<string, Member>): Buffer {
  const blocks = [...members].flatMap(([path, member]) => [
    header(path, member),
    member.bytes,
    Buffer.alloc(-member.bytes.length & (BLOCK - 1)),
  ]);
  return Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]);
}

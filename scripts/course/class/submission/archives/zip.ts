// Reads a zip file from its central directory, a member at a time: a class's download need not fit in memory.

import { crc32, inflateRawSync } from 'node:zlib';
import { messageOf, UserError } from '../../../../common/user-error.ts';
import type { Allowance } from './allowance.ts';
import { type FileItem, type FolderItem, MAX_ARCHIVE_SIZE, Members, NOT_PLAIN, refusedFile } from './item.ts';

const [END, END_64, END_64_LOCATOR, CENTRAL, LOCAL] = [0x06054b50, 0x06064b50, 0x07064b50, 0x02014b50, 0x04034b50];
const [END_SIZE, LOCATOR_SIZE, CENTRAL_SIZE, LOCAL_SIZE, LONGEST_COMMENT] = [22, 20, 46, 30, 0xffff];
const [STORED, DEFLATED] = [0, 8];
const ENCRYPTED = 1;
const [ZIP_64_FIELD, SEE_ZIP_64] = [1, 0xffffffff];
const [FILE_TYPE, LINK] = [0o170000, 0o120000];
/** The upper half of code page 437 as far as it has letters, for names that are not UTF-8. */
const OLD_LETTERS = 'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑ';

export const isZip = (start: Uint8Array): boolean => start[0] === 0x50 && start[1] === 0x4b && start[2] < 9;

function bytesAt(zip: FileItem, start: number, length: number): Buffer {
  if (start + length > zip.size || length > MAX_ARCHIVE_SIZE) throw new RangeError('the file ends too early');
  const { buffer, byteOffset, byteLength } = zip.read(start, length);
  return Buffer.from(buffer, byteOffset, byteLength);
}

const wide = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));

function nameFrom(bytes: Buffer): string {
  const name = bytes.toString();
  if (!name.includes('\ufffd')) return name;
  return bytes.toString('latin1').replace(/[\x80-\xff]/g, (byte) => OLD_LETTERS[byte.charCodeAt(0) - 0x80] ?? '_');
}

/** It stands at the very start, and so is there even in a file that was cut short. */
export function firstNameIn(zip: FileItem): string {
  const start = Buffer.from(zip.read(0, 1024));
  return start.length > LOCAL_SIZE ? nameFrom(start.subarray(LOCAL_SIZE, LOCAL_SIZE + start.readUInt16LE(26))) : '';
}

function centralDirectory(zip: FileItem): Buffer {
  const length = Math.min(zip.size, LOCATOR_SIZE + END_SIZE + LONGEST_COMMENT);
  const tail = bytesAt(zip, zip.size - length, length);
  let end = length - END_SIZE;
  while (end >= 0 && tail.readUInt32LE(end) !== END) end--;
  if (end < 0) throw new RangeError('the file ends too early');
  const isWide = end >= LOCATOR_SIZE && tail.readUInt32LE(end - LOCATOR_SIZE) === END_64_LOCATOR;
  if (!isWide) return bytesAt(zip, tail.readUInt32LE(end + 16), tail.readUInt32LE(end + 12));
  const record = bytesAt(zip, wide(tail, end - LOCATOR_SIZE + 8), 56);
  if (record.readUInt32LE(0) !== END_64) throw new RangeError('its directory is missing');
  return bytesAt(zip, wide(record, 48), wide(record, 40));
}

/** Its size, its packed size and its place. Those that do not fit in 32 bits are in an extra field, in that order. */
function measuresOf(header: Buffer, extra: Buffer): number[] {
  let at = 0;
  while (at + 4 <= extra.length && extra.readUInt16LE(at) !== ZIP_64_FIELD) at += 4 + extra.readUInt16LE(at + 2);
  at -= 4;
  return [24, 20, 42]
    .map((field) => header.readUInt32LE(field))
    .map((n) => (n === SEE_ZIP_64 ? wide(extra, (at += 8)) : n));
}

function unlessDamaged<T>(zip: FileItem, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof UserError) throw error;
    throw new UserError(`${zip.name}: the zip file is damaged: ${messageOf(error)}`);
  }
}

function memberOf(zip: FileItem, name: string, header: Buffer, extra: Buffer): FileItem {
  const [method, checksum] = [header.readUInt16LE(10), header.readUInt32LE(16)];
  if (header.readUInt16LE(8) & ENCRYPTED) return refusedFile(name, 'is locked with a password');
  if ((header.readUInt16LE(40) & FILE_TYPE) === LINK) return refusedFile(name, NOT_PLAIN);
  if (method !== STORED && method !== DEFLATED) return refusedFile(name, `is packed by method ${method}, not Deflate`);
  const [size, packedSize, place] = measuresOf(header, extra);
  const unpack = (): Buffer => {
    const local = bytesAt(zip, place, LOCAL_SIZE);
    if (local.readUInt32LE(0) !== LOCAL) throw new RangeError(`${name} is not where the directory says`);
    const packed = bytesAt(zip, place + LOCAL_SIZE + local.readUInt16LE(26) + local.readUInt16LE(28), packedSize);
    const bytes = method === STORED ? packed : inflateRawSync(packed, { maxOutputLength: size + 1 });
    if (bytes.length !== size || crc32(bytes) !== checksum) throw new RangeError(`${name} fails its checksum`);
    return bytes;
  };
  return { name, size, read: (start = 0, length = size) => unlessDamaged(zip, unpack).subarray(start, start + length) };
}

export function openZip(zip: FileItem, allowance: Allowance): FolderItem {
  const members = new Members();
  unlessDamaged(zip, () => {
    for (let rest = centralDirectory(zip); rest.length > 0;) {
      if (rest.readUInt32LE(0) !== CENTRAL) throw new RangeError('its directory cannot be read');
      const nameEnd = CENTRAL_SIZE + rest.readUInt16LE(28);
      const extraEnd = nameEnd + rest.readUInt16LE(30);
      const path = nameFrom(rest.subarray(CENTRAL_SIZE, nameEnd));
      const parts = Members.partsOf(path, zip.name);
      if (parts) allowance.countEntry();
      if (parts && /[/\\]$/.test(path)) members.folderAt(parts);
      else if (parts && !members.add(parts, memberOf(zip, parts.at(-1)!, rest, rest.subarray(nameEnd, extraEnd)))) {
        throw new UserError(`${zip.name} holds ${path} twice`);
      }
      rest = rest.subarray(extraEnd + rest.readUInt16LE(32));
    }
  });
  return members.asFolder(zip.name);
}

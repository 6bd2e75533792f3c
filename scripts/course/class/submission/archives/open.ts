// Opens an archive as a folder, whatever it is called.

import type { Allowance } from './allowance.ts';
import type { FileItem, FolderItem } from './item.ts';
import { isZip, openZip } from './zip.ts';

const TAR_MAGIC_AT = 257;

export function isArchive(file: FileItem): boolean {
  const start = Buffer.from(file.read(0, 512));
  const isTar = start.toString('latin1', TAR_MAGIC_AT, TAR_MAGIC_AT + 5) === 'ustar';
  return isZip(start) || (start[0] === 0x1f && start[1] === 0x8b) || isTar;
}

export async function openArchive(
  file: FileItem,
  allowance: Allowance,
  keepIn: 'memory' | 'spool',
): Promise<FolderItem> {
  if (isZip(file.read(0, 4))) return openZip(file, allowance);
  return (await import('./tar.ts')).openTar(file, allowance, keepIn);
}

// Lays the programs and files on the simulated disk before the kernel boots.

import { SystemError } from '../../kernel/errno.ts';
import type { BootFile } from '../../kernel/options.ts';
import { parseExecutable } from '../../kernel/process/elf.ts';
import { type DiskBlock, PAGE_SIZE } from '../../machine/hardware.ts';
import type { Machine } from '../../machine/machine.ts';
import { fromLatin1, fromUtf8, isSameBytes, toLatin1, toUtf8 } from '../common/bytes.ts';
import { UserError } from '../common/user-error.ts';
import type { InputFile, Plan, Program } from './plan.ts';

/** The kernel's strings have one character for each byte of UTF-8. */
export const toKernelString = (text: string): string => fromLatin1(toUtf8(text));
export const fromKernelString = (text: string): string => fromUtf8(toLatin1(text));

/** The store has no folders, so it takes `./a` for `a`. */
export const storedName = (name: string): string => toKernelString(name.replace(/^(\.\/+)+/, ''));

function checkProgram({ name, image }: Program): void {
  try {
    parseExecutable(image.subarray(0, PAGE_SIZE), image.length);
  } catch (error) {
    throw error instanceof SystemError ? new UserError(`cannot run ${name}: ${error.detail}`) : error;
  }
}

/** The contents of the file store at boot, by the kernel's names. */
export function bootContents({ programs, files }: Plan): Map<string, Uint8Array> {
  programs.forEach(checkProgram);
  const all: InputFile[] = [...programs.map(({ name, image }) => ({ name, bytes: image })), ...files];
  const contents = new Map<string, Uint8Array>();
  for (const { name, bytes } of all) {
    if (storedName(name) === '') throw new UserError('a file needs a name');
    const other = contents.get(storedName(name));
    if (other && !isSameBytes(other, bytes)) throw new UserError(`two different files are both named ${name}`);
    contents.set(storedName(name), bytes);
  }
  return contents;
}

export function loadDisk(machine: Machine, contents: ReadonlyMap<string, Uint8Array>): BootFile[] {
  const { swapBlocks, fileBlocks } = machine.hardware.disk;
  let next = swapBlocks;
  return Array.from(contents, ([name, bytes]) => {
    const firstBlock = next as DiskBlock;
    next += Math.ceil(bytes.length / PAGE_SIZE);
    if (next > swapBlocks + fileBlocks) {
      throw new UserError(`${fromKernelString(name)} does not fit in the file store of ${fileBlocks / 256} MiB`);
    }
    machine.loadBlocks(firstBlock, bytes);
    return { name, size: bytes.length, firstBlock };
  });
}

/** The part of a program's file that exec and the page faults may read. Symbols and debugging data come after it. */
export function loadedPart(image: Uint8Array): Uint8Array {
  const { segments } = parseExecutable(image.subarray(0, PAGE_SIZE), image.length);
  const end = Math.max(1, ...segments.map(({ offset, fileSize }) => (fileSize > 0 ? offset + fileSize : 0)));
  return image.subarray(0, Math.ceil(end / PAGE_SIZE) * PAGE_SIZE);
}

/** Without its folders. */
export const shortName = (program: string): string => program.replace(/^.*[\\/](?=.)/s, '');

// Reads the headers of an executable: which parts of the file go where, and where to start.

import { PAGE_SIZE, type VirtualAddress } from '../../machine/hardware.ts';
import { SystemError } from '../errno.ts';
import { pagesTouching, Protection, STACK_LIMIT, STACK_TOP, USER_END, USER_START } from '../vm/interface.ts';

export interface Segment {
  readonly address: VirtualAddress;
  readonly offset: number;
  readonly fileSize: number;
  /** What lies beyond `fileSize` starts as zeros. */
  readonly memorySize: number;
  readonly protection: number;
}

export interface Executable {
  readonly entry: VirtualAddress;
  readonly segments: readonly Segment[];
  readonly executableStack: boolean;
  /** The program headers, and where they will lie in memory if a segment holds them. */
  readonly headers: { readonly bytes: Uint8Array; readonly address: number | undefined };
}

const HEADER_SIZE = 52;
export const SEGMENT_HEADER_SIZE = 32;
const MAGIC = 0x464c457f;
const RISCV = 243;
const OTHER_MACHINES: Record<number, string> = { 3: 'x86', 8: 'MIPS', 40: 'ARM', 62: 'x86-64', 183: 'ARM64' };
const FileType = { OBJECT: 1, EXECUTABLE: 2, SHARED: 3 };
const SegmentType = { LOAD: 1, DYNAMIC: 2, INTERPRETER: 3, STACK: 0x6474e551 };
const Flag = { FLOAT_ABI: 0b110, QUAD_ABI: 0b110, EMBEDDED: 0b1000 };
const REBUILD = 'build it with -march=rv32imac -mabi=ilp32 -static';

function refuse(problem: string): never {
  throw new SystemError('ENOEXEC', problem);
}

/** `firstPage` is the start of a file of `fileSize` bytes. Anything but a static RV32 program is ENOEXEC. */
export function parseExecutable(firstPage: Uint8Array, fileSize: number): Executable {
  const view = new DataView(firstPage.buffer, firstPage.byteOffset, firstPage.length);
  const half = (at: number): number => view.getUint16(at, true);
  const word = (at: number): number => view.getUint32(at, true);

  if (fileSize < 4 || word(0) !== MAGIC) refuse('it is not an ELF executable');
  if (fileSize < HEADER_SIZE) refuse('it is truncated: the ELF header is cut short');
  if (firstPage[5] !== 1) refuse('it is big-endian, and this machine is little-endian RISC-V');
  if (half(18) !== RISCV) refuse(`it is for ${OTHER_MACHINES[half(18)] ?? `machine ${half(18)}`}, not for RISC-V`);
  if (firstPage[4] !== 1) refuse(`it is 64-bit, and this machine is 32-bit; ${REBUILD}`);
  if (half(16) === FileType.OBJECT) refuse('it is an object file that has not been linked');
  if (half(16) === FileType.SHARED) refuse(`it is dynamically linked or position-independent; ${REBUILD}`);
  if (half(16) !== FileType.EXECUTABLE) refuse('it is an ELF file, but not an executable');
  if ((word(36) & Flag.FLOAT_ABI) === Flag.QUAD_ABI) refuse(`it needs 128-bit floating point; ${REBUILD}`);
  if (word(36) & Flag.EMBEDDED) refuse(`it is for RV32E, which makes system calls differently; ${REBUILD}`);

  const tableEnd = word(28) + half(44) * SEGMENT_HEADER_SIZE;
  if (half(42) !== SEGMENT_HEADER_SIZE) refuse('its program headers have the wrong size');
  if (tableEnd > fileSize) refuse('it is truncated: the program headers are cut short');
  if (tableEnd > PAGE_SIZE) refuse('its program headers do not lie in its first 4 KiB');

  const segments: Segment[] = [];
  let executableStack = false;
  for (let at = word(28); at < tableEnd; at += SEGMENT_HEADER_SIZE) {
    const [type, offset, address, , fileBytes, memorySize, flags] = [0, 4, 8, 12, 16, 20, 24].map((n) => word(at + n));
    const protection =
      (flags & 4 ? Protection.READ : 0) | (flags & 2 ? Protection.WRITE : 0) | (flags & 1 ? Protection.EXECUTE : 0);
    if (type === SegmentType.INTERPRETER || type === SegmentType.DYNAMIC)
      refuse(`it is dynamically linked; ${REBUILD}`);
    if (type === SegmentType.STACK) executableStack = (protection & Protection.EXECUTE) !== 0;
    if (type !== SegmentType.LOAD || memorySize === 0) continue;
    const segment = { address: address as VirtualAddress, offset, fileSize: fileBytes, memorySize, protection };
    checkSegment(segment, fileSize);
    segments.push(segment);
  }
  if (segments.length === 0) refuse('it has nothing to load');
  if (word(24) % 2 !== 0) refuse('its entry point is at an odd address');
  const holder = segments.find(({ offset, fileSize }) => offset <= word(28) && tableEnd <= offset + fileSize);
  const headers = {
    bytes: firstPage.subarray(word(28), tableEnd),
    address: holder && holder.address + word(28) - holder.offset,
  };
  return { entry: word(24) as VirtualAddress, segments, executableStack, headers };
}

function checkSegment({ address, offset, fileSize, memorySize }: Segment, sizeOfFile: number): void {
  const name = `the segment at 0x${address.toString(16)}`;
  const { start, end } = pagesTouching(address, memorySize);
  if (fileSize > memorySize) refuse(`${name} is larger in the file than in memory`);
  if (fileSize > 0 && offset + fileSize > sizeOfFile) refuse(`it is truncated: ${name} is cut short`);
  if (fileSize > 0 && (address - offset) % PAGE_SIZE !== 0) refuse(`${name} is not aligned with its place in the file`);
  if (start < USER_START || end > USER_END) refuse(`${name} lies outside the user addresses, 0x10000 to 0xc0000000`);
  if (start < STACK_TOP && end > STACK_LIMIT) refuse(`${name} overlaps the stack, the 8 MiB below 0x80000000`);
}

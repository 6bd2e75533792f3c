// Shows raw memory, as numbers, text or instructions.

import { describeAddress } from '../../../userland/toolchain/disassembler/disassemble.ts';
import { hex } from '../../common/text.ts';
import { UserError } from '../../common/user-error.ts';
import { instructionAt } from '../places.ts';
import { addressOf, type Debugger, whole } from './command.ts';

const MAX_ITEMS = 4096;
const UNIT_SIZES: Record<string, number> = { b: 1, h: 2, w: 4, g: 8 };

export function formatted(value: bigint, letter: string, size: number): string {
  const unsigned = BigInt.asUintN(8 * size, value);
  if (letter === 'c') return JSON.stringify(String.fromCharCode(Number(value & 0xffn)));
  if (letter === 'x') return `0x${unsigned.toString(16).padStart(2 * size, '0')}`;
  return letter === 'd' ? String(BigInt.asIntN(8 * size, value)) : unsigned.toString(letter === 't' ? 2 : 10);
}

export function listing(
  { target }: Debugger,
  start: number,
  goesOn: (address: number, count: number) => boolean,
): string {
  const process = target.process();
  const [{ pc }, { info }] = [target.registersOf(process), target.programOf(process.pid)];
  const lines: string[] = [];
  for (let address = start; lines.length < MAX_ITEMS && goesOn(address, lines.length);) {
    const instruction = instructionAt(target, address);
    lines.push(
      `${address === pc ? '=>' : '  '} ${describeAddress(address, info)}: ${instruction?.text ?? 'no memory there'}`,
    );
    if (!instruction) break;
    address += instruction.length;
  }
  return lines.join('\n');
}

export function examine(debug: Debugger, rest: string): string {
  const [, digits, letters = '', expression] = /^(?:\/(\d*)([a-z]*))?\s*(.*)$/s.exec(rest)!;
  if (/[^xductisbhwg]/.test(letters))
    throw new UserError('The formats are x, d, u, t, c, s and i, and the sizes are b, h, w and g.');
  const [count, address] = [digits ? whole(digits, 'The count', 1) : 1, addressOf(debug, expression)];
  if (count > MAX_ITEMS) throw new UserError(`x shows at most ${MAX_ITEMS} items.`);
  const letter = /[xductis]/.exec(letters)?.[0] ?? 'x';
  if (letter === 'i') return listing(debug, address, (_, done) => done < count);

  const memory = debug.target.memoryOf(debug.target.process());
  const read = (at: number, size: number): bigint => {
    const bytes = memory(at, size);
    if (!bytes) throw new UserError(`The process has no memory at ${hex(at)}.`);
    return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
  };
  if (letter === 's') {
    const bytes: number[] = [];
    for (let byte; bytes.length < MAX_ITEMS && (byte = Number(read(address + bytes.length, 1)));) bytes.push(byte);
    return `${hex(address)}: ${JSON.stringify(new TextDecoder().decode(Uint8Array.from(bytes)))}`;
  }
  const size = UNIT_SIZES[/[bhwg]/.exec(letters)?.[0] ?? (letter === 'c' ? 'b' : 'w')];
  const perLine = size <= 2 ? 8 : 16 / size;
  const items = Array.from({ length: count }, (_, index) =>
    formatted(read(address + index * size, size), letter, size),
  );
  return items
    .map((item, index) => (index % perLine === 0 ? `\n${hex(address + index * size)}: ${item}` : ` ${item}`))
    .join('')
    .slice(1);
}

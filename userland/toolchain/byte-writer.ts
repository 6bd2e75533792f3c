// A growing buffer of little-endian data, with the number formats of ELF and DWARF.

const utf8 = new TextEncoder();

export const alignUp = (value: number, alignment: number): number => Math.ceil(value / alignment) * alignment;

/** Seven bits a byte, lowest first. `minimumLength` pads it with bytes that change nothing. */
export function leb128(value: bigint, signed: boolean, minimumLength: number = 1): number[] {
  const bytes: number[] = [];
  for (let rest = signed ? value : BigInt.asUintN(64, value); ;) {
    const low = Number(rest & 0x7fn);
    rest >>= 7n;
    const finished = rest === (signed && low & 0x40 ? -1n : 0n) && bytes.length + 1 >= minimumLength;
    bytes.push(finished ? low : low | 0x80);
    if (finished) return bytes;
  }
}

export class ByteWriter {
  private buffer = new Uint8Array(64);
  length = 0;

  /** The lowest `size` bytes of a 32-bit value. */
  integer(value: number, size: number): this {
    const at = this.grow(size);
    for (let index = 0; index < size; index++) this.buffer[at + index] = value >> (8 * index);
    return this;
  }

  u8(...values: number[]): this {
    return this.bytes(values);
  }

  u16(value: number): this {
    return this.integer(value, 2);
  }

  u32(value: number): this {
    return this.integer(value, 4);
  }

  uleb(value: number): this {
    return value < 0x80 ? this.integer(value, 1) : this.bytes(leb128(BigInt(value), false));
  }

  sleb(value: number): this {
    return this.bytes(leb128(BigInt(value), true));
  }

  /** UTF-8, and a zero after it. */
  string(text: string): this {
    return this.bytes(utf8.encode(text)).integer(0, 1);
  }

  bytes(data: ArrayLike<number>): this {
    const at = this.grow(data.length);
    this.buffer.set(data, at);
    return this;
  }

  fill(count: number, value: number = 0): this {
    const at = this.grow(count);
    this.buffer.fill(value, at, this.length);
    return this;
  }

  /** Writes what `body` writes, after its length in 32 bits. */
  withLength(body: () => void): this {
    const at = this.grow(4);
    body();
    new DataView(this.buffer.buffer).setUint32(at, this.length - at - 4, true);
    return this;
  }

  /** A view, good until the next write. */
  contents(): Uint8Array {
    return this.buffer.subarray(0, this.length);
  }

  private grow(count: number): number {
    const at = this.length;
    this.length += count;
    if (this.length > this.buffer.length) {
      const larger = new Uint8Array(Math.max(this.length, 2 * this.buffer.length));
      larger.set(this.buffer);
      this.buffer = larger;
    }
    return at;
  }
}

// Reads little-endian data that may be damaged. Every read moves on or throws, so no loop over it can hang.

class Damaged extends Error {}

export function damaged(): never {
  throw new Damaged();
}

/** Damage ends `read` early, and what it had gathered until then stands. */
export function unlessDamaged<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof Damaged) return undefined;
    throw error;
  }
}

const utf8 = new TextDecoder();
const MAX_STRING = 4096;
const MAX_LEB_BITS = 70;

export class ByteReader {
  constructor(
    readonly data: Uint8Array,
    public at: number = 0,
  ) {}

  get done(): boolean {
    return this.at >= this.data.length;
  }

  u8(): number {
    return this.data[this.at++] ?? damaged();
  }

  u16(): number {
    return this.u8() | (this.u8() << 8);
  }

  u32(): number {
    return (this.u16() | (this.u16() << 16)) >>> 0;
  }

  uleb(): number {
    return this.leb(false);
  }

  sleb(): number {
    return this.leb(true);
  }

  bytes(count: number): Uint8Array {
    if (!(count >= 0 && this.at + count <= this.data.length)) damaged();
    return this.data.subarray(this.at, (this.at += count));
  }

  string(): string {
    const length = this.data.subarray(this.at, this.at + MAX_STRING).indexOf(0);
    const text = utf8.decode(this.bytes(length));
    this.at++;
    return text;
  }

  /** Passes over a record that starts with its length, and gives a reader, with the same offsets, that ends with it. */
  record(): ByteReader {
    const length = this.u32();
    const start = this.at;
    this.bytes(length);
    return new ByteReader(this.data.subarray(0, this.at), start);
  }

  private leb(signed: boolean): number {
    let value = 0;
    // Beyond 53 bits a negative number would lose its low bits, so its complement is summed too.
    let complement = 0;
    for (let shift = 0; shift < MAX_LEB_BITS; shift += 7) {
      const byte = this.u8();
      value += (byte & 0x7f) * 2 ** shift;
      complement += (~byte & 0x7f) * 2 ** shift;
      if (byte < 0x80) return signed && byte & 0x40 ? -complement - 1 : value;
    }
    return damaged();
  }
}

export function littleEndian(bytes: Uint8Array): bigint {
  return bytes.reduceRight((value, byte) => (value << 8n) | BigInt(byte), 0n);
}

export function bytesOf(value: bigint, size: number): Uint8Array {
  return Uint8Array.from({ length: size }, (_, index) => Number((value >> BigInt(8 * index)) & 0xffn));
}

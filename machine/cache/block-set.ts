// A set of blocks, as a bit for each. Those of a trace may lie anywhere, but a machine's have low numbers.

const LOW_WORDS = 1 << 17;

export class BlockSet {
  private readonly low = new Int32Array(LOW_WORDS);
  private lowUsed = 0;
  private readonly high = new Map<number, number>();

  has(block: number): boolean {
    return (this.word(Math.floor(block / 32)) & (1 << (block & 31))) !== 0;
  }

  /** Puts the block in the set if it is not there, and takes it out if it is. */
  toggle(block: number): void {
    const index = Math.floor(block / 32);
    const bits = this.word(index) ^ (1 << (block & 31));
    if (index >= LOW_WORDS) return void this.high.set(index, bits);
    this.low[index] = bits;
    this.lowUsed = Math.max(this.lowUsed, index + 1);
  }

  clear(): void {
    this.low.fill(0, 0, this.lowUsed);
    this.lowUsed = 0;
    this.high.clear();
  }

  private word(index: number): number {
    return index < LOW_WORDS ? this.low[index] : (this.high.get(index) ?? 0);
  }
}

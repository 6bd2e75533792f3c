/** Items that come from one task, for another to wait for. */
export class Queue<Item> {
  readonly items: Item[] = [];
  private wake: (() => void) | undefined;

  add(item: Item): void {
    this.items.push(item);
    this.wake?.();
  }

  /** Settles when there is an item. */
  async ready(): Promise<void> {
    while (this.items.length === 0) await new Promise<void>((resolve) => (this.wake = resolve));
  }

  async take(): Promise<Item> {
    await this.ready();
    return this.items.shift()!;
  }
}

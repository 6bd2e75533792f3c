// Lets every replay read the same input, and shows the user only what no earlier replay has shown.

export interface Terminal {
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
  /** Takes the line that explains a kill. */
  report(line: string): void;
  /** It may give more than that, such as a whole line. */
  input(count: number): Uint8Array;
}

export class ReplayedConsole {
  private readonly inputs: Uint8Array[] = [];
  /** What was read in a future that a change has undone. It is offered again. */
  private readonly unread: Uint8Array[] = [];
  private shown = 0;
  /** How far the present replay has come. */
  private position = { read: 0, written: 0 };

  constructor(private readonly terminal: Terminal) {}

  /** The terminal for one replay. */
  fromStart(): Terminal {
    const { terminal, inputs } = this;
    const position = (this.position = { read: 0, written: 0 });
    const ifNew = (show: () => void): void => {
      if (++position.written <= this.shown) return;
      this.shown = position.written;
      show();
    };
    return {
      write: (stream, bytes) => ifNew(() => terminal.write(stream, bytes)),
      report: (line) => ifNew(() => terminal.report(line)),
      input: (count) => (inputs[position.read++] ??= this.readAfresh(count)),
    };
  }

  /** Whether the next input must come from the user. */
  get isAtItsEnd(): boolean {
    return this.position.read === this.inputs.length && this.unread.length === 0;
  }

  /** From here on the run may differ from those before it. */
  diverge(): void {
    this.shown = this.position.written;
    this.unread.unshift(...this.inputs.splice(this.position.read).filter(({ length }) => length > 0));
  }

  private readAfresh(count: number): Uint8Array {
    const bytes = this.unread.shift() ?? this.terminal.input(count);
    if (bytes.length > count) this.unread.unshift(bytes.subarray(count));
    return bytes.subarray(0, count);
  }
}

// Lets every replay read the same input, and shows the user only what no earlier replay has shown.

export interface Terminal {
  write(stream: 'stdout' | 'stderr', bytes: Uint8Array): void;
  /** Takes the line that explains a kill. */
  report(line: string): void;
  input(count: number): Uint8Array;
}

export class ConsoleTape {
  private readonly inputs: Uint8Array[] = [];
  private shown = 0;

  constructor(private readonly terminal: Terminal) {}

  /** The terminal for one replay. */
  fromStart(): Terminal {
    const { terminal, inputs } = this;
    let [read, written] = [0, 0];
    const ifNew = (show: () => void): void => {
      if (++written <= this.shown) return;
      this.shown = written;
      show();
    };
    return {
      write: (stream, bytes) => ifNew(() => terminal.write(stream, bytes)),
      report: (line) => ifNew(() => terminal.report(line)),
      input: (count) => (inputs[read++] ??= terminal.input(count)),
    };
  }
}

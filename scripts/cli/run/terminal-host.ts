// Connects a run to the terminal: the programs' input and output, a line of progress, and Ctrl-C.

import { once } from 'node:events';
import { CYCLES_PER_SECOND } from '../../../machine/options.ts';
import { duration, grouped } from '../../common/text.ts';
import { standard } from '../../common/node/standard-stream.ts';
import type { Host } from '../../simulation/execute.ts';
import { inputFromStream } from '../../simulation/input.ts';
import type { Simulation } from '../../simulation/simulation.ts';

/** A short run shows no progress, and a long one does not flicker. */
const QUIET_AT_FIRST_MS = 1000;
const REDRAW_EVERY_MS = 200;
const ERASE_LINE = '\r\x1b[K';

/** A signal that is caught is heeded only between the kernel's steps. One that is not ends the process at once. */
export function terminalHost(
  showProgress: boolean,
  catchesSignals: boolean = true,
): Omit<Host, 'pause'> & { release(): void } {
  const { stdout, stderr } = standard;
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  if (catchesSignals) process.on('SIGINT', interrupt).on('SIGTERM', interrupt);

  let isDrawn = false;
  let isMidLine = false;
  let hasReadInput = false;
  let nextDraw = Date.now() + QUIET_AT_FIRST_MS;
  const erase = (): void => {
    if (isDrawn) stderr.write(ERASE_LINE);
    isDrawn = false;
  };
  const draw = ({ machine, tally }: Simulation): void => {
    if (isMidLine || Date.now() < nextDraw) return;
    const { instructions, cycles } = machine.inspect;
    const faults = Object.values(tally.faults).reduce((sum, count) => sum + count);
    const line = `${grouped(instructions)} instructions, ${grouped(faults)} faults, ${duration(cycles / CYCLES_PER_SECOND)} simulated`;
    stderr.write(ERASE_LINE + line.slice(0, (stderr.open().columns || 80) - 1));
    isDrawn = true;
    nextDraw = Date.now() + REDRAW_EVERY_MS;
  };
  const read = inputFromStream(() => process.stdin);

  return {
    signal: interruption.signal,
    inputIsTerminal: () => process.stdin.isTTY,
    async input(count) {
      erase();
      hasReadInput = true;
      const bytes = await read(count);
      nextDraw = Date.now() + QUIET_AT_FIRST_MS;
      return bytes;
    },
    write(stream, bytes) {
      erase();
      standard[stream].write(bytes);
      if (standard[stream].stream?.isTTY && bytes.length > 0) isMidLine = bytes.at(-1) !== 0x0a;
    },
    report(message) {
      erase();
      stderr.write(`${isMidLine ? '\n' : ''}pagelab: ${message}\n`);
      isMidLine = false;
    },
    async onPause(simulation) {
      if (showProgress && stderr.isTerminal) draw(simulation);
      // Waiting for a slow reader keeps the output from piling up in memory. Ctrl-C ends the wait.
      if (stdout.stream?.writableNeedDrain) await once(stdout.stream, 'drain', interruption).catch(() => undefined);
    },
    release() {
      erase();
      process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
      if (hasReadInput) process.stdin.destroy();
    },
  };
}

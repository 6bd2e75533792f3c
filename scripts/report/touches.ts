// Which pages are touched when, counting time in instructions. When the columns run out, neighbours are merged.

import { pageOf } from '../../machine/hardware.ts';
import type { Simulation } from '../simulation/simulation.ts';
import { placeKey, placeOf, type Touches } from './data.ts';
import type { ReportEvent } from './memory-source.ts';

const COLUMNS = 512;
const MAX_ROWS = 400;
const MAX_PAGES = 100_000;
/** Watching every reference is slow, so a column is watched for only so many instructions. TLB misses always count. */
const WATCHED_PER_COLUMN = { usually: 16_384, live: 256 };
const [TOUCHED, FAULTED] = [1, 2];

export class TouchRecorder {
  private readonly pages = new Map<number, Uint8Array>();
  private width = 1;
  private pid = 0;
  private readonly watched: number;

  constructor(
    private readonly simulation: Simulation,
    isLive: boolean = false,
  ) {
    this.watched = WATCHED_PER_COLUMN[isLive ? 'live' : 'usually'];
    simulation.onMachineEvent((event) => {
      if (event.type === 'tlb-fill') this.mark(event.page, TOUCHED);
    });
    this.watch();
  }

  note(event: ReportEvent): void {
    if (event.type === 'switch') this.pid = event.pid;
    if (event.type === 'fault-done') this.mark(event.pageNumber, FAULTED);
  }

  touches(): Touches {
    const columns = this.column() + 1;
    const keys = [...this.pages.keys()].sort((a, b) => a - b);
    const pagesPerRow = Math.max(1, Math.ceil(keys.length / MAX_ROWS));
    const rows = [];
    for (let first = 0; first < keys.length; first += pagesPerRow) {
      const group = keys.slice(first, first + pagesPerRow).map((key) => this.pages.get(key)!);
      const cells = Array.from({ length: columns }, (_, column) => Math.max(...group.map((page) => page[column])));
      rows.push({ ...placeOf(keys[first]), cells: cells.join('') });
    }
    return { instructionsPerColumn: this.width, isSampled: this.width > this.watched, rows, pagesPerRow };
  }

  private watch(): void {
    const { machine } = this.simulation;
    const stop = machine.observeReferences((address) => this.mark(pageOf(address), TOUCHED));
    machine.pauseAt(machine.inspect.instructions + this.watched, () => {
      stop();
      const nextColumn = (this.column() + 1) * this.width;
      if (this.width <= this.watched) this.watch();
      else machine.pauseAt(nextColumn, () => this.watch());
    });
  }

  private mark(pageNumber: number, how: number): void {
    const column = this.column();
    const key = placeKey(this.pid, pageNumber);
    let cells = this.pages.get(key);
    if (!cells && this.pages.size < MAX_PAGES) this.pages.set(key, (cells = new Uint8Array(COLUMNS)));
    if (cells && cells[column] < how) cells[column] = how;
  }

  private column(): number {
    const { instructions } = this.simulation.machine.inspect;
    while (instructions >= COLUMNS * this.width) {
      this.width *= 2;
      for (const cells of this.pages.values()) {
        for (let column = 0; column < COLUMNS / 2; column++)
          cells[column] = Math.max(cells[2 * column], cells[2 * column + 1]);
        cells.fill(0, COLUMNS / 2);
      }
    }
    return Math.floor(instructions / this.width);
  }
}

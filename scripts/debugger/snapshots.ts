// Immutable snapshots of the state at each stop. immer's patches between two of them are what `diff` shows.

import { enablePatches, type Patch, produceWithPatches } from 'immer';
import { REGISTER_NAMES } from '../../machine/encoding/registers.ts';
import { hex } from '../common/text.ts';
import type { Target } from './target.ts';
import { frameRows, processRows, tlbRows } from './views.ts';

/** A line of text for each thing, such as "frame 3". */
export type Snapshot = Readonly<Record<string, string>>;

const MAX_LINES = 60;

enablePatches();

export class Snapshots {
  private before: Snapshot = {};
  private latest: Snapshot = {};
  private patches: Patch[] = [];

  constructor(private readonly target: Target) {}

  take(now: Snapshot = this.look()): void {
    this.before = this.latest;
    [this.latest, this.patches] = produceWithPatches(this.before, (draft) => {
      for (const key in this.before) if (!(key in now)) delete draft[key];
      for (const key in now) if (now[key] !== this.before[key]) draft[key] = now[key];
    });
  }

  describeChanges(): string {
    const lines = this.patches
      .slice(0, MAX_LINES)
      .map(({ path: [key], value }) => `${key}: ${this.before[key] ?? 'none'} -> ${value ?? 'none'}`);
    if (this.patches.length > MAX_LINES) lines.push(`and ${this.patches.length - MAX_LINES} more`);
    return lines.join('\n') || 'Nothing has changed since the previous stop.';
  }

  look(): Snapshot {
    const { target } = this;
    const { simulation } = target.timeline;
    const snapshot: Record<string, string> = {};
    const tables = { frame: frameRows(target), process: processRows(target), 'TLB slot': tlbRows(target) };
    for (const [name, rows] of Object.entries(tables)) {
      for (const [key, ...cells] of rows) snapshot[`${name} ${key}`] = cells.filter(Boolean).join(' ');
    }
    for (const { slot, sharers } of simulation.kernel.inspect.swapSlots())
      snapshot[`swap slot ${slot}`] = sharers > 1 ? `shared by ${sharers}` : 'in use';
    for (const process of simulation.kernel.inspect.processes()) {
      const { pc, registers } = target.registersOf(process);
      snapshot[`process ${process.pid} pc`] = hex(pc);
      registers.forEach(
        (value, index) => value !== 0 && (snapshot[`process ${process.pid} ${REGISTER_NAMES[index]}`] = hex(value)),
      );
    }
    return snapshot;
  }
}

// Says why a process was killed, why a run goes on after its programs, and who waits for what in a deadlock.

import type { KernelEvent } from '../../kernel/events.ts';
import { Signal } from '../../kernel/process/ending.ts';
import type { VirtualAddress } from '../../machine/hardware.ts';
import { hex, printable } from '../common/text.ts';
import { fromKernelString, shortName } from './boot-disk.ts';
import { CrashPlaces } from './crash-places.ts';
import { signalName } from './describe-event.ts';
import type { Simulation } from './simulation.ts';

const nameOf = (pid: number, program: string): string => `process ${pid} (${shortName(fromKernelString(program))})`;

const SYSTEM_OPCODE = 0x73;

function whyIllegal({ machine }: Simulation, pc: VirtualAddress): string {
  const { mapping } = machine.inspect.explain(pc);
  const opcode = mapping && machine.inspect.frame(mapping.frame)[mapping.offset] & 0x7f;
  return opcode === SYSTEM_OPCODE ? ' (privileged, or a CSR that user mode lacks)' : '';
}

/** Calls `report` with a line for each process that a signal ends. */
export function reportKills(simulation: Simulation, report: (line: string) => void): void {
  const places = new CrashPlaces(simulation);
  simulation.onKernelEvent((event: KernelEvent) => {
    if (event.type !== 'exit' || !('signal' in event.ending)) return;
    const { signal, reason, address } = event.ending;
    const program = simulation.tally.processes.get(event.pid)?.program ?? '';
    const place =
      event.usage.instructions > 0 || event.pc !== 0 ? ` at ${places.describe(event.pid, program, event.pc)}` : '';
    const hint = signal === Signal.SIGILL ? whyIllegal(simulation, event.pc) : '';
    const target = address === undefined ? hint : `, address ${hex(address)}`;
    report(printable(`${nameOf(event.pid, program)} was killed by ${signalName(signal)}${place}: ${reason}${target}`));
  });
}

const MAX_LISTED = 8;

/** A shell would show its prompt when the programs end. A run goes on until every process has ended, and says so. */
export function reportOrphans(simulation: Simulation, report: (line: string) => void): void {
  const started = new Set<number>();
  simulation.onSpawn((_, pid) => started.add(pid));
  simulation.onKernelEvent((event) => {
    if (event.type !== 'exit' || !started.delete(event.pid) || started.size > 0) return;
    const orphans = [...simulation.tally.processes.values()].filter(({ exit }) => !exit);
    if (orphans.length === 0) return;
    const names = orphans.slice(0, MAX_LISTED).map(({ pid, program }) => nameOf(pid, program));
    if (orphans.length > MAX_LISTED) names.push(`and ${orphans.length - MAX_LISTED} more`);
    const ended = simulation.plan.programs.length > 1 ? 'the programs have' : 'the first program has';
    report(printable(`${ended} ended, and the run is now waiting only for orphans: ${names.join(', ')}`));
  });
}

export function describeDeadlock(simulation: Simulation): string {
  const lines = simulation
    .inspectProcesses()
    .filter(({ state }) => state === 'sleeping')
    .map(({ pid, program, waitsFor, waitsOn }) => {
      const others = waitsOn.slice(0, MAX_LISTED).map((other) => (other === pid ? 'itself' : `process ${other}`));
      if (waitsOn.length > MAX_LISTED) others.push(`${waitsOn.length - MAX_LISTED} more`);
      return `  ${nameOf(pid, program)} waits for ${waitsFor}${others.length ? `, which depends on ${others.join(' or ')}` : ''}`;
    });
  return printable(['deadlock: every process is asleep, and nothing will wake one', ...lines].join('\n'));
}

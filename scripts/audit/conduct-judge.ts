// Judges how the kernel treats a process apart from its memory: its registers, its progress, its sleep and its end.

import type { ProcessView } from '../../kernel/inspect.ts';
import { type Ending, Signal } from '../../kernel/process/ending.ts';
import type { Access, Trap } from '../../machine/hardware.ts';
import { REGISTER_NAMES } from '../../machine/encoding/registers.ts';
import { signalName } from '../events/describe.ts';
import { hex } from '../host/terminal.ts';
import type { Simulation } from '../run/simulation.ts';
import type { FrameLedger } from './frame-ledger.ts';
import { Right } from './memory-model.ts';
import type { PageTables } from './page-tables.ts';
import type { ProcessModel } from './process-model.ts';
import type { Violate } from './rules.ts';

/** Far more than the unluckiest instruction needs, even with a tiny TLB that replaces at random. */
const MOST_TRAPS_FOR_AN_INSTRUCTION = 5000;
/** Page tables that are being built or torn down are not followed. */
const UNSEEN_TABLES = 8;
const NEEDED: Record<Access, number> = { fetch: Right.EXECUTE, load: ~0, store: Right.WRITE };
const SIGNAL_FOR: Partial<Record<Trap['cause'], number>> = {
  'illegal-instruction': Signal.SIGILL,
  breakpoint: Signal.SIGTRAP,
  'misaligned-atomic': Signal.SIGBUS,
};

export class ConductJudge {
  private instructionsAtResume = 0;

  constructor(
    private readonly simulation: Simulation,
    private readonly tables: PageTables,
    private readonly ledger: FrameLedger,
    private readonly violate: Violate,
  ) {}

  beforeRunning({ pid, context, call }: ProcessModel): void {
    const { inspect } = this.simulation.machine;
    this.instructionsAtResume = inspect.instructions;
    if (!context) return;
    if (call) this.violate('registers', 'the process resumed before its system call had a result', { pid });
    if (inspect.pc !== context.pc)
      this.violate('registers', `the pc is ${hex(inspect.pc)}, and should be ${hex(context.pc)}`, { pid });
    const registers = inspect.registers();
    for (let index = 1; index < registers.length; index++) {
      if (registers[index] === context.registers[index]) continue;
      this.violate(
        'registers',
        `${REGISTER_NAMES[index]} is ${hex(registers[index])}, and should be ${hex(context.registers[index])}`,
        { pid },
      );
    }
  }

  afterTrap(process: ProcessModel, trap: Trap): void {
    if (this.simulation.machine.inspect.instructions > this.instructionsAtResume) process.trapsWithoutProgress = 0;
    if (!('access' in trap) || ++process.trapsWithoutProgress < MOST_TRAPS_FOR_AN_INSTRUCTION) return;
    const seen = `one instruction has trapped ${MOST_TRAPS_FOR_AN_INSTRUCTION} times in a row, lately on a ${trap.access} at ${hex(trap.address)}`;
    this.violate('no-progress', seen, { pid: process.pid, pageNumber: trap.address >>> 12 });
  }

  /** `running` is the process on whose behalf the kernel is working. */
  judgeEnding(process: ProcessModel, ending: Ending, running: ProcessModel | undefined): void {
    const { pid, call, lastTrap } = process;
    if ('status' in ending) {
      if ((call?.name === 'exit' || call?.name === 'exit_group') && (call.args[0] & 0xff) === ending.status) return;
      this.violate('wrong-ending', `the process was given exit status ${ending.status}, which it did not ask for`, {
        pid,
      });
    }
    const wasSent = running?.call?.name === 'kill' && running.call.args[1] === ending.signal;
    if (wasSent || this.deserves(process, ending.signal)) return;
    const pageNumber = lastTrap && 'access' in lastTrap ? lastTrap.address >>> 12 : undefined;
    this.violate(
      'wrong-ending',
      `the process was killed by ${signalName(ending.signal)} (${ending.reason}) with no cause for it`,
      { pid, pageNumber },
    );
  }

  /** When nothing can happen any more, each sleeper must be waiting for another process, or for ever by choice. */
  judgeSleeper({ pid, call }: ProcessModel, all: readonly ProcessView[]): void {
    const view = all.find((other) => other.pid === pid);
    const waitsFor = view?.waitsFor ?? 'nothing';
    const isAwaited = (other: ProcessView): boolean =>
      other.parent === pid && (call?.args[0] !== 1 || call.args[1] === other.pid);
    const hasReason = /pipe/.test(waitsFor)
      ? view!.waitsOn.length > 0
      : call?.name === 'waitid' && /child/.test(waitsFor)
        ? !all.some((other) => isAwaited(other) && other.state === 'zombie')
        : /SIGCONT|its sleep/.test(waitsFor);
    if (!hasReason)
      this.violate(
        'lost-wake-up',
        `the process waits for ${waitsFor}, but the disk is idle and nobody is left to wake it`,
        { pid },
      );
  }

  private deserves({ space, call, context, lastTrap }: ProcessModel, signal: number): boolean {
    const { machineOptions, plan } = this.simulation;
    const fault = lastTrap && 'access' in lastTrap ? lastTrap : undefined;
    const area = fault && space.areaAt(fault.address >>> 12);
    const { diskErrors, swapInUse } = this.ledger;
    const isShort =
      swapInUse.size >= machineOptions.swapBlocks ||
      diskErrors > 0 ||
      Boolean(plan.settings.inject?.emptyPool) ||
      this.tables.framesInUse + UNSEEN_TABLES >= machineOptions.kernelFrames;
    if (lastTrap && SIGNAL_FOR[lastTrap.cause] === signal) return true;
    if (signal === Signal.SIGSEGV)
      return !context || (fault !== undefined && !((area?.rights ?? 0) & NEEDED[fault.access]));
    if (signal === Signal.SIGBUS) return diskErrors > 0 || (area?.object?.isFile ?? false);
    if (signal === Signal.SIGPIPE) return call?.name === 'write';
    return signal === Signal.SIGKILL && isShort;
  }
}

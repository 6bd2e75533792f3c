// Reads from the registers what has become of a process since its trap: a result, a restart, a new program, or a
// signal's handler. Anything else is a finding.

import { REGISTER_NAMES } from '../../../machine/encoding/registers.ts';
import { FLOAT_WORDS } from '../../../machine/hardware.ts';
import { hex } from '../../common/text.ts';
import { signalName } from '../../simulation/describe-event.ts';
import type { ProcessCalls } from '../calls/process-calls.ts';
import type { SystemCalls } from '../calls/system-calls.ts';
import { A0, A1, A2, ECALL_SIZE, errorIn, RA, SP } from '../model/call.ts';
import { piecesOf } from '../model/contents.ts';
import type { ProcessModel, Registers } from '../model/process.ts';
import { unknownSpace } from '../model/program.ts';
import { entersHandler, savedIn, SIGNAL_FRAME_SIZE } from '../model/signal-frame.ts';
import type { UserMemory } from '../model/user-memory.ts';
import type { ReportViolation } from '../rules.ts';
import { describeCall } from '../view/describe.ts';
import type { History } from '../view/history.ts';
import { type EndingCheck, subjectOf } from './ending-check.ts';

const NO_FLOATS = new Int32Array(FLOAT_WORDS);
const SET_FOR_HANDLER = [RA, SP, A0, A1, A2];
const [NONE, RESULT] = [[], [A0]];
/** One for each signal that can be pending. */
const MOST_FRAMES = 64;

function difference(actual: Registers, expected: Registers, free: readonly number[]): string | undefined {
  const say = (name: string, a: number, b: number): string => `${name} is ${hex(a)}, but it should be ${hex(b)}`;
  for (let index = 1; index < 32; index++) {
    if (actual.registers[index] !== expected.registers[index] && !free.includes(index))
      return say(REGISTER_NAMES[index], actual.registers[index], expected.registers[index]);
  }
  const [a, b] = [actual.floats ?? NO_FLOATS, expected.floats ?? NO_FLOATS];
  const index = a === b ? -1 : a.findIndex((word, index) => word !== b[index]);
  if (index < 0) return undefined;
  return say(
    index === FLOAT_WORDS - 1 ? 'fcsr' : `the ${index % 2 ? 'high' : 'low'} word of f${index >> 1}`,
    a[index],
    b[index],
  );
}

const isAt = (state: Registers, other: Registers | undefined): boolean =>
  state.pc === other?.pc && !difference(state, other, NONE);

export class ResumeCheck {
  constructor(
    private readonly calls: SystemCalls,
    private readonly processes: ProcessCalls,
    private readonly memory: UserMemory,
    private readonly endings: EndingCheck,
    private readonly history: History,
    private readonly report: ReportViolation,
  ) {}

  /** Whether the process is in execve, and does not resume where an error or a signal would take it. */
  hasNewProgram({ call, context }: ProcessModel, now: Registers): boolean {
    if (call?.name !== 'execve' || entersHandler(now)) return false;
    return !(now.pc === context!.pc + ECALL_SIZE && errorIn(now.registers[A0]));
  }

  startProgram(process: ProcessModel, now: Registers, entry: number | undefined): void {
    this.processes.programStarts(process, now);
    this.history.add({ type: 'start', program: process.program }, process);
    if (entry !== undefined && now.pc !== entry)
      this.wrong(process, `the pc is ${hex(now.pc)}, but it should be ${hex(entry)}`);
  }

  check(process: ProcessModel, now: Registers): void {
    const { call, space, handlerContext } = process;
    const handlers: Registers[] = [];
    let interrupted: Registers | undefined = now;
    const isExpected = (state: Registers): boolean => isAt(state, process.context) || isAt(state, handlerContext);
    while (interrupted && entersHandler(interrupted) && !isExpected(interrupted) && handlers.length < MOST_FRAMES) {
      handlers.unshift(interrupted);
      interrupted = this.takeFrame(process, interrupted);
    }
    const context =
      handlers.length > 0 && interrupted && isAt(interrupted, handlerContext) ? handlerContext : process.context;
    if (handlers.length === 0 && space.strayWrite !== undefined) {
      const where = call ? `outside the buffers of ${describeCall(call)}` : 'outside a system call';
      const seen = `the kernel wrote to the process's memory at ${hex(space.strayWrite)}, ${where}`;
      this.report({ rule: 'forged-data', seen, process, pageNumber: space.strayWrite >>> 12 });
    }
    space.strayWrite = undefined;
    for (const handler of handlers) this.checkCause(process, handler);

    if (interrupted && context) this.checkRegisters(process, interrupted, context);
    if (call && !interrupted) {
      this.calls.failed(process);
      this.processes.replaceSpace(process, unknownSpace());
    } else if (call && interrupted!.pc === context!.pc) {
      this.calls.restarted(process);
    } else if (call) {
      this.history.add({ type: 'result', call, result: interrupted!.registers[A0] }, process);
      this.calls.returned(process, interrupted!.registers[A0]);
    }
    for (const handler of handlers) this.checkHandler(process, handler, context);
  }

  private checkRegisters(process: ProcessModel, actual: Registers, expected: Registers): void {
    const mayRestart = process.signals.size > 0 && actual.pc === expected.pc;
    const pc = process.call && !mayRestart ? expected.pc + ECALL_SIZE : expected.pc;
    if (actual.pc !== pc) return this.wrong(process, `the pc is ${hex(actual.pc)}, but it should be ${hex(pc)}`);
    const seen = difference(actual, expected, pc === expected.pc ? NONE : RESULT);
    if (seen) this.wrong(process, seen);
  }

  /** Returns what the handler's frame has saved, if that can be seen. */
  private takeFrame({ space }: ProcessModel, handler: Registers): Registers | undefined {
    const from = handler.registers[SP] >>> 0;
    for (const piece of piecesOf({ from, to: from + SIGNAL_FRAME_SIZE }))
      if (!space.written.has(piece.page)) space.change(piece.page, piece, undefined);
    return savedIn(this.memory, space, handler);
  }

  private checkCause(process: ProcessModel, { registers }: Registers): void {
    const signal = registers[A0];
    this.endings.checkHandler(process, signal);
    process.hasHandled = true;
    this.history.add({ type: 'signal', signal }, process);
  }

  private checkHandler(process: ProcessModel, handler: Registers, context: Registers | undefined): void {
    const signal = handler.registers[A0];
    if (handler.pc !== process.handlers.get(signal))
      return this.wrong(
        process,
        `the pc is ${hex(handler.pc)}, which is not the address of the handler for ${signalName(signal)}`,
      );
    const seen = context && difference(handler, context, SET_FOR_HANDLER);
    if (seen) this.wrong(process, `at the start of a signal handler, ${seen}`);
  }

  private wrong(process: ProcessModel, seen: string): void {
    this.report({ rule: 'registers', seen: `the process resumes in the wrong state: ${seen}`, ...subjectOf(process) });
  }
}

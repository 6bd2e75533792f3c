// Checks the result of a call, as far as it is up to memory: no bad request granted, and no good one refused.

import { pagesFor, pagesTouching, USER_END, USER_START } from '../../../kernel/vm/layout.ts';
import { type Access, PAGE_SIZE } from '../../../machine/hardware.ts';
import { hex } from '../../common/text.ts';
import { leading, READS, WRITES } from '../calls/buffers.ts';
import { MapFlag, Remap } from '../calls/memory-calls.ts';
import { type Call, errorIn } from '../model/call.ts';
import type { Span } from '../model/contents.ts';
import type { ProcessModel } from '../model/process.ts';
import type { Shortage } from '../model/shortage.ts';
import type { AccessOutcome, SpaceModel } from '../model/space.ts';
import type { Violation } from '../rules.ts';
import { describeCall } from '../view/describe.ts';
import type { EndingCheck } from './ending-check.ts';
import { possibleErrorsOf, occupants } from './possible-errors.ts';

/** The kernel has refused a call for lack of memory, when memory cannot be short. */
const FALSE_SHORTAGE = Symbol();
const SHORTAGES = ['ENOMEM', 'EAGAIN', 'EIO'];

/** What becomes of an access to each region that the buffers touch. A region's last page is the first to leave its file. */
function outcomesOf(space: SpaceModel, buffers: readonly Span[], access: Access, since: number): AccessOutcome[] {
  return buffers.flatMap(({ from, to }) => {
    const outcomes: AccessOutcome[] = [];
    for (let page = from >>> 12, end = from < to ? pagesFor(to) : 0; page < end && !outcomes.includes('forbidden');) {
      page = Math.min(end, space.regions.at(page)?.end ?? page + 1);
      outcomes.push(space.outcomeOf(page - 1, access, since));
    }
    return outcomes;
  });
}

/** What is wrong with the place that mmap or mremap has given. */
function misplacement(space: SpaceModel, { name, args }: Call, address: number): string | undefined {
  const isRemap = name === 'mremap';
  const range = pagesTouching(address, args[isRemap ? 2 : 1]);
  const isFixed = args[3] & (isRemap ? Remap.FIXED : MapFlag.FIXED | MapFlag.NO_REPLACE);
  if (isFixed) return address === args[isRemap ? 4 : 0] ? undefined : 'the call asked for a different fixed address';
  if (address % PAGE_SIZE !== 0) return 'that address is not at the start of a page';
  if (range.start < USER_START || range.end > USER_END) return 'part of that range is outside user memory';
  const stays = isRemap && address === args[0];
  if (isRemap && !stays && !(args[3] & Remap.MAY_MOVE)) return 'the call did not allow the mapping to move';
  const [other] = occupants(space, stays ? { start: pagesFor(address + args[1]), end: range.end } : range);
  return other && `${hex(other.start * PAGE_SIZE)} is in use`;
}

export class ResultCheck {
  constructor(
    private readonly shortage: Shortage,
    private readonly endings: EndingCheck,
    private readonly maxProcesses: number,
  ) {}

  /** Before the call has changed the model. */
  check(process: ProcessModel, call: Call, result: number): Violation | undefined {
    const { space } = process;
    // brk tells of a refusal by giving the old break.
    const error = call.name === 'brk' ? (result >>> 0 === call.args[0] ? undefined : 'ENOMEM') : errorIn(result);
    const seen = error
      ? this.checkRefusal(process, call, error, result >>> 0)
      : this.checkGrant(space, call, result >>> 0);
    if (seen === undefined) return undefined;
    const what = `${describeCall(call)} ${call.name === 'brk' || !error ? `returned ${hex(result)}` : `failed with ${error}`}`;
    if (seen === FALSE_SHORTAGE)
      return this.endings.refusal(process, 'wrong-result', `${what}, although there is enough memory`);
    return { rule: 'wrong-result', seen: `${what}, although ${seen}`, process };
  }

  private checkGrant(space: SpaceModel, call: Call, result: number): string | undefined {
    const { name, open, at } = call;
    const reason = possibleErrorsOf(space, call)?.find(([, reason]) => reason)?.[1];
    if (reason) return reason;
    if (name === 'mmap2' || name === 'mremap') return misplacement(space, call, result);
    if (name === 'clone')
      return result === 0 ? 'this process is the parent, which must get the pid of its child' : undefined;
    const isRead = READS.includes(name);
    const isToDevice = !open || open.kind === 'zeros' || open.file?.isTracked === false;
    if (!isRead && (!WRITES.includes(name) || isToDevice)) return undefined;
    const outcomes = outcomesOf(
      space,
      leading(isRead ? call.outputs : call.inputs, result),
      isRead ? 'store' : 'load',
      at,
    );
    const isBad = outcomes.includes('forbidden') || outcomes.includes('beyond-file');
    return isBad ? `the process may not ${isRead ? 'write to' : 'read'} some of those bytes of its buffer` : undefined;
  }

  private checkRefusal(
    { space }: ProcessModel,
    call: Call,
    error: string,
    result: number,
  ): string | typeof FALSE_SHORTAGE | undefined {
    const { name, at, vectors } = call;
    if (name === 'brk' && result !== (space.heap.address ?? result))
      return `a brk that fails must return the old break, ${hex(space.heap.address!)}`;
    const possibleErrors = possibleErrorsOf(space, call);
    if (possibleErrors?.some(([errors]) => errors.split(' ').includes(error))) return undefined;
    if (error === 'EFAULT' && !(possibleErrors && name !== 'mincore')) {
      const inputs = vectors ? [vectors, ...call.inputs] : call.inputs;
      const outcomes = [...outcomesOf(space, inputs, 'load', at), ...outcomesOf(space, call.outputs, 'store', at)];
      const isGood = call.areBuffersKnown && outcomes.every((outcome) => outcome === 'allowed');
      return isGood && !this.shortage.wasPossibleSince(at) ? 'the process may access all of its buffers' : undefined;
    }
    if (name === 'clone' && error === 'EAGAIN' && call.processes > this.maxProcesses) return undefined;
    // sigaltstack's ENOMEM means a stack that is too small.
    const touchesMemory = name === 'execve' || (call.areBuffersKnown && name !== 'sigaltstack');
    const isShortage =
      possibleErrors || name === 'clone' ? SHORTAGES.includes(error) : error === 'ENOMEM' && touchesMemory;
    if (isShortage && (space.isLimited || this.shortage.wasPossibleSince(at))) return undefined;
    const due = possibleErrors?.find(([, reason]) => reason);
    if (due) return `the error must be ${due[0].split(' ')[0]}, because ${due[1]}`;
    return isShortage ? FALSE_SHORTAGE : possibleErrors && 'nothing is wrong with the request';
  }
}

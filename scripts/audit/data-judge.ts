// Follows the bytes of `read` and `write` through the kernel: what comes out must be what went in.

import type { KernelEvent } from '../../kernel/events.ts';
import { PAGE_SIZE } from '../../machine/hardware.ts';
import type { Machine } from '../../machine/machine.ts';
import type { CallMeanings } from './call-meanings.ts';
import type { MappingJudge } from './mapping-judge.ts';
import type { ProcessModel } from './process-model.ts';
import type { Violate } from './rules.ts';

/** The most of a `write` that the kernel reads before it passes it on. */
const MOST_BUFFERED = 65536;

interface UserAccess {
  readonly address: number;
  readonly frame: number;
  readonly length: number;
}

export class DataJudge {
  /** Where in a frame the kernel last wrote. The `file-access` event that follows says which file that was. */
  lastFrameWrite: { readonly offset: number; readonly length: number } | undefined;

  constructor(
    private readonly inspect: Machine['inspect'],
    private readonly meanings: CallMeanings,
    private readonly mappings: MappingJudge,
    private readonly violate: Violate,
  ) {}

  /** Keeps a piece of a `write`'s buffer. What a pipe has swallowed is never passed on, so only the latest is kept. */
  readFromProcess({ call }: ProcessModel, access: UserAccess): void {
    if (call?.name !== 'write') return;
    const position = access.address - call.args[1];
    if (position < 0 || position + access.length > call.args[2]) return;
    call.data = Buffer.concat([position % MOST_BUFFERED === 0 ? new Uint8Array() : call.data, this.bytesOf(access)]);
  }

  writtenToProcess({ call, context, pid }: ProcessModel, access: UserAccess): void {
    if (context && !call) {
      this.violate('forged-data', "the kernel wrote to the process's memory outside a system call", {
        pid,
        pageNumber: access.address >>> 12,
      });
    }
    if (call?.dataOffset === undefined) return;
    if (Buffer.compare(call.data.subarray(0, access.length), this.bytesOf(access)) !== 0) {
      this.violate('forged-data', `read gave other bytes than the file has at offset ${call.dataOffset}`, { pid });
    }
    call.data = call.data.subarray(access.length);
    call.dataOffset += access.length;
  }

  fileAccessed(
    process: ProcessModel,
    { file, offset, frame, access }: Extract<KernelEvent, { type: 'file-access' }>,
  ): void {
    const { call, files, pid } = process;
    const isByDescriptor = call?.name === 'read' || call?.name === 'write' || call?.name === 'ftruncate';
    const contents = ((isByDescriptor && files.get(call.args[0])) || this.meanings.file(file)).page(
      Math.floor(offset / PAGE_SIZE),
    );
    if (access === 'store' && this.lastFrameWrite) {
      const { offset: from, length } = this.lastFrameWrite;
      const bytes = this.bytesOf({ address: from, frame, length });
      if (call?.name === 'write') this.passedOn(process, bytes, 'stored in a file');
      contents.store(from, call?.name === 'write' ? bytes : new Uint8Array(length));
    }
    this.mappings.judgeContents(frame, contents, { pid, frame });
    if (call?.name !== 'read') return;
    call.dataOffset ??= offset;
    call.data = Buffer.concat([
      call.data.subarray(0, offset - call.dataOffset),
      contents.bytes.subarray(offset % PAGE_SIZE),
    ]);
  }

  passedOn(process: ProcessModel | undefined, bytes: Readonly<Uint8Array>, how: string): void {
    const call = process?.call;
    if (!call || Buffer.compare(call.data.subarray(0, bytes.length), bytes) !== 0) {
      this.violate('forged-data', `the kernel ${how} bytes that no program had passed to write`, { pid: process?.pid });
    }
    call.data = call.data.subarray(bytes.length);
  }

  private bytesOf({ address, frame, length }: UserAccess): Readonly<Uint8Array> {
    return this.inspect.frame(frame).subarray(address % PAGE_SIZE, (address % PAGE_SIZE) + length);
  }
}

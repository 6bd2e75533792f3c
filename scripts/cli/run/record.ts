// `--record`: writes a run's references as a trace that `pagelab sim` reads. scripts/trace/README.md has the format.

import { gzipSync } from 'node:zlib';
import type { KernelEvent } from '../../../kernel/events.ts';
import type { Access, Frame } from '../../../machine/hardware.ts';
import { OutputFile } from '../../common/node/output-file.ts';
import type { Attach } from '../../simulation/attachment.ts';
import { MAGIC, MOST_REPEATS, VERSION } from '../../exercises/trace/recorded.ts';

const BUFFERED_CHARACTERS = 1 << 18;

class Recorder {
  private text = `${MAGIC} ${VERSION}\n`;
  private readonly pageIn: number[] = [];
  private running = 0;
  private recordedProcess = 0;
  /** The latest page to be given a frame. It waits, as the next event may show that it was only read ahead. */
  private faulted: number | undefined;
  /** Fetches in a row from one page share a line. */
  private fetches = { address: 0, page: 0, count: 0 };

  constructor(private readonly write: (text: string) => void) {}

  onReference(address: number, frame: Frame, access: Access, byKernel: boolean): void {
    const page = this.pageIn[frame];
    if (access !== 'fetch') {
      const letter = access === 'load' ? 'L' : 'S';
      this.add(`${byKernel ? letter.toLowerCase() : letter} ${address.toString(16)} ${page}\n`);
    } else if (this.fetches.count > 0 && this.fetches.count < MOST_REPEATS && this.fetches.page === page) {
      this.fetches.count++;
    } else {
      this.add('');
      this.fetches = { address, page, count: 1 };
    }
  }

  onEvent(event: KernelEvent): void {
    if (event.type === 'frame-assigned' || event.type === 'reclaim') {
      this.add('');
      this.pageIn[event.frame] = this.faulted = event.page;
    } else if (event.type === 'prefetch') {
      this.faulted = undefined;
    } else if (event.type === 'file-access') {
      this.add(`${event.access === 'store' ? 'w' : 'r'} ${event.offset.toString(16)} ${event.page}\n`);
    } else if (event.type === 'page-freed') {
      this.add(`F ${event.page}\n`);
    } else if (event.type === 'switch') {
      this.addWaitingLines();
      this.running = event.pid;
    }
  }

  finish(): void {
    this.addWaitingLines();
    this.write(this.text);
  }

  private add(line: string): void {
    this.addWaitingLines();
    if (this.recordedProcess !== this.running) this.text += `P ${(this.recordedProcess = this.running)}\n`;
    this.text += line;
    if (this.text.length < BUFFERED_CHARACTERS) return;
    this.write(this.text);
    this.text = '';
  }

  private addWaitingLines(): void {
    const { address, page, count } = this.fetches;
    if (count > 0) this.text += `I ${address.toString(16)} ${page}${count > 1 ? ` ${count}` : ''}\n`;
    if (this.faulted !== undefined) this.text += `X ${this.faulted}\n`;
    this.fetches.count = 0;
    this.faulted = undefined;
  }
}

/** A path that ends in .gz is compressed: gzip files may be joined end to end, so each piece is one of its own. */
export const recordTo =
  (path: string): Attach =>
  (simulation) => {
    const file = new OutputFile(path);
    const isPacked = /\.gz$/i.test(path);
    const recorder = new Recorder((text) => file.write(isPacked ? gzipSync(text, { level: 3 }) : text));
    simulation.onKernelEvent((event) => recorder.onEvent(event));
    simulation.machine.observeReferences((address, frame, access, _size, byKernel) =>
      recorder.onReference(address, frame, access, byKernel),
    );
    return {
      close() {
        recorder.finish();
        file.commit();
      },
    };
  };

// Reads a process's memory, wherever its pages are.

import { PAGE_SIZE } from '../../../machine/hardware.ts';
import type { Inspector } from '../../../machine/inspector.ts';
import { piecesOf, type Span } from './contents.ts';
import type { SpaceModel } from './space.ts';

const MAX_PATH = 255;

export class UserMemory {
  constructor(
    private readonly inspect: Inspector,
    private readonly frames: number,
  ) {}

  /** From the frames that are mapped, and otherwise from the model. Undefined if any of it is unknown. */
  read(space: SpaceModel, address: number, length: number): Uint8Array | undefined {
    const bytes = new Uint8Array(length);
    for (const piece of piecesOf({ from: address, to: address + length })) {
      const page = this.pageOf(space, piece.page, piece);
      if (!page) return undefined;
      bytes.set(page.subarray(piece.from, piece.to), piece.done);
    }
    return bytes;
  }

  words(space: SpaceModel, address: number, count: number): Uint32Array | undefined {
    const bytes = this.read(space, address, 4 * count);
    return bytes && new Uint32Array(bytes.buffer);
  }

  /** With its final zero, one character for each byte. */
  path(space: SpaceModel, address: number): string | undefined {
    let text = '';
    for (const piece of piecesOf({ from: address, to: address + MAX_PATH + 1 })) {
      const bytes = this.read(space, piece.page * PAGE_SIZE + piece.from, piece.to - piece.from);
      if (!bytes) return undefined;
      const length = bytes.indexOf(0) + 1;
      text += String.fromCharCode(...(length > 0 ? bytes.subarray(0, length) : bytes));
      if (length > 0) return text;
    }
    return undefined;
  }

  private pageOf(space: SpaceModel, page: number, span: Span): Readonly<Uint8Array> | undefined {
    const region = space.regions.at(page);
    if (!region) return undefined;
    const frame = space.table?.entries.get(page)?.frame;
    if (frame !== undefined && frame < this.frames) return this.inspect.frame(frame);
    const contents = space.contentsAt(region, page);
    return contents.knows(span) ? contents.bytes : undefined;
  }
}

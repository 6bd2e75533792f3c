// A call does its work at some moment between its trap and its return, and other processes run meanwhile.
// This says which bytes such calls may be changing, and so which bytes are certain.

import { PAGE_SIZE } from '../../../machine/hardware.ts';
import type { Region } from '../model/regions.ts';
import type { Call } from '../model/call.ts';
import type { Contents, Span } from '../model/contents.ts';
import type { FileModel } from '../model/file.ts';
import type { ProcessModel } from '../model/process.ts';
import { Advice, rangeOf } from './memory-calls.ts';
import { offsetOf } from './descriptor-calls.ts';

export type Piece = Span & { readonly page: number };

/** The bytes of its file that a write or truncation may change. */
function changedBy(call: Call): Span {
  if (call.truncatesTo !== undefined) return { from: call.truncatesTo, to: Infinity };
  const from = offsetOf(call);
  const length = call.inputs.reduce((sum, buffer) => sum + buffer.to - buffer.from, 0);
  return from === undefined || !call.areBuffersKnown ? { from: 0, to: Infinity } : { from, to: from + length };
}

function writtenBy(call: Call | undefined): readonly Span[] {
  if (call?.name !== 'madvise' || call.args[2] !== Advice.REMOVE) return call?.outputs ?? [];
  const { start, end } = rangeOf(call);
  return [{ from: start * PAGE_SIZE, to: end * PAGE_SIZE }];
}

const inPage = (spans: readonly Span[], page: number): Span[] =>
  spans
    .map(({ from, to }) => ({ from: from - page * PAGE_SIZE, to: to - page * PAGE_SIZE }))
    .filter(({ from, to }) => from < PAGE_SIZE && to > 0);

export class InFlight {
  constructor(private readonly processes: ReadonlySet<ProcessModel>) {}

  /** The bytes of a process's page that may be changing. */
  inPageOf({ call, space }: ProcessModel, { object, origin }: Region, page: number): Span[] {
    const own = inPage(writtenBy(call), page);
    return object && !space.own.has(page) ? [...own, ...this.inFile(object, page - origin!)] : own;
  }

  /** What a piece of a file has held all the time since the call began, if that is certain. */
  knownInFile(file: FileModel, piece: Piece, call: Call): Readonly<Uint8Array> | undefined {
    const contents = file.page(piece.page);
    const isInside = piece.page * PAGE_SIZE + piece.to <= (file.size ?? 0);
    const isCalm = isInside && !contents.mayHaveChangedSince(call.at) && file.truncatedAt <= call.at;
    return isCalm && this.inFile(file, piece.page, call).length === 0 ? bytesOf(contents, piece) : undefined;
  }

  /** The same for a piece of a process's memory. */
  knownIn({ space }: ProcessModel, piece: Piece, call: Call): Readonly<Uint8Array> | undefined {
    const region = space.regions.at(piece.page);
    if (!region) return undefined;
    if (!region.object || space.own.has(piece.page)) return bytesOf(space.contentsAt(region, piece.page), piece);
    const bytes = this.knownInFile(region.object, { ...piece, page: piece.page - region.origin! }, call);
    return region.isShared || !bytes ? bytes : bytesOf(space.copyOf(region, piece.page), piece);
  }

  private inFile(file: FileModel, index: number, apartFrom?: Call): Span[] {
    const spans = [...file.changes].filter((call) => call !== apartFrom).map(changedBy);
    for (const { call, space } of file.isMappedShared ? this.processes : []) {
      for (const { from, to } of call === apartFrom ? [] : writtenBy(call)) {
        for (const region of space.regions.within({
          start: Math.floor(from / PAGE_SIZE),
          end: Math.ceil(to / PAGE_SIZE),
        })) {
          const shift = region.origin! * PAGE_SIZE;
          if (region.isShared && region.object === file) spans.push({ from: from - shift, to: to - shift });
        }
      }
    }
    return inPage(spans, index);
  }
}

const bytesOf = (contents: Contents, span: Span): Readonly<Uint8Array> | undefined =>
  contents.knows(span) ? contents.bytes.subarray(span.from, span.to) : undefined;

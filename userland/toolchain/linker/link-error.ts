// What can go wrong in linking.
import { SourceError, type SourcePlace } from '../source.ts';

/** Compiled code knows its lines but not their text, so `symbol` lets a caller that has the text point at the name. */
export class LinkError extends SourceError {
  constructor(
    place: SourcePlace,
    reason: string,
    readonly symbol?: string,
    /** Whether something that the program needs is defined in none of its files. */
    readonly isUndefined: boolean = false,
  ) {
    super(place.file, place.line, place.column, place.lineText, reason);
  }
}

export const wholeFile = (file: string): SourcePlace => ({ file, line: 0, column: 1, lineText: '' });

// Builds programs from the files on this computer, with the C library that is kept on the shelf.

import type { Library } from '../../../userland/toolchain/linker/link.ts';
import type { SourceFile } from '../../../userland/toolchain/source.ts';
import { linkSources } from '../build.ts';
import { packLibrary, unpackLibrary } from '../c-library.ts';
import { type BuildOptions, Translation } from '../translation.ts';
import { SHELF, type Shelf } from './prebuilt.ts';
import { librarySources, readFile, readSource } from './sources.ts';

export const packedLibrary = (shelf: Shelf = SHELF): Uint8Array =>
  shelf.get('libc', [], () => {
    const translation = new Translation(readFile);
    return packLibrary(librarySources().map((name) => translation.object(readSource(name))));
  });

const opened = new WeakMap<Shelf, Library>();

/** Nothing is read or compiled until the linker asks for a name. */
export const cLibrary =
  (shelf: Shelf = SHELF): Library =>
  (name) => {
    if (!opened.has(shelf)) opened.set(shelf, unpackLibrary(packedLibrary(shelf)));
    return opened.get(shelf)!(name);
  };

/** Throws a SourceError for a mistake in the program. */
export const buildExecutable = (sources: readonly SourceFile[], options?: BuildOptions, shelf?: Shelf): Uint8Array =>
  linkSources(sources, new Translation(readFile, options), cLibrary(shelf));

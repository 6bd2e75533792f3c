// Builds programs from the files on this computer. The compiled C library comes from the disk cache.

import type { Library } from '../../../userland/toolchain/linker/link.ts';
import type { SourceFile } from '../../../userland/toolchain/source.ts';
import { cachedBytes } from '../../common/node/disk-cache.ts';
import { linkSources } from '../build.ts';
import { packLibrary, unpackLibrary } from '../c-library.ts';
import { type BuildOptions, Translation } from '../translation.ts';
import { librarySources, readFile, readSource } from './sources.ts';

/** The folders that every compiled program depends on. */
export const TOOLCHAIN = ['userland/libc', 'userland/toolchain', 'machine/encoding', 'scripts/cc'];

export const packedLibrary = (): Uint8Array =>
  cachedBytes('libc', undefined, TOOLCHAIN, () => {
    const translation = new Translation(readFile);
    return packLibrary(librarySources().map((name) => translation.object(readSource(name))));
  });

let opened: Library | undefined;

/** Nothing is read or compiled until the linker asks for a name. */
export const cLibrary: Library = (name) => (opened ??= unpackLibrary(packedLibrary()))(name);

/** Throws a SourceError for a mistake in the program. */
export const buildExecutable = (sources: readonly SourceFile[], options?: BuildOptions): Uint8Array =>
  linkSources(sources, new Translation(readFile, options), cLibrary);

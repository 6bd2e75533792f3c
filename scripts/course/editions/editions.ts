// The kernel changes, but work that was written for an earlier one must still be graded. So each release packs its
// kernel as an edition, with the probes that fit it and the bundled labs as it handed them out.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import type { Files } from '../../common/files.ts';
import { builtInKernel, digestOf, pathsUnder, readOverlay } from '../../common/node/folders.ts';
import { readText } from '../../common/node/input-file.ts';
import { packagePath } from '../../common/node/package-root.ts';
import { UserError } from '../../common/user-error.ts';
import { BUNDLED_LABS, bundledDefinition, bundledFolder, SHARED_FOLDER } from '../definition/bundled.ts';
import type { EditableFile } from '../definition/definition.ts';

/** The files that differ from the edition's kernel. Null stands for a file that is left out. */
export type Difference = Readonly<Record<string, string | null>>;

export interface PackedLab {
  readonly files: EditableFile[];
  readonly starter: Difference;
  readonly solution?: Difference;
}

export interface Edition {
  /** The version of the first release that had this kernel. */
  readonly name: string;
  readonly kernel: Files;
  /** The probes that every lab may use, by paths such as `probes/bench.ts`. */
  readonly probes: Files;
  /** The present edition has none here, as its labs are made from their folders. */
  readonly labs?: Readonly<Record<string, PackedLab | undefined>>;
}

/** Oldest first. The digest is that of the sources from which the edition was packed. */
export type EditionIndex = readonly { readonly name: string; readonly digest?: string }[];

/** Work from these two editions does not state its edition. */
export const [FIRST_EDITION, SECOND_EDITION] = ['0.1.0', '0.2.0'];

export const INDEX_PATH = packagePath('scripts/course/editions/index.json');
export const packedPath = (name: string): string => packagePath('scripts/course/editions', `${name}.json.gz`);
export const readIndex = (): EditionIndex => JSON.parse(readFileSync(INDEX_PATH, 'utf8'));

let present: (Edition & { readonly digest: string }) | undefined;

/** The kernel in this package. If no release has packed it, its name ends in a digest, as `0.3.0+1a2b3c4d` does. */
export function presentEdition(): Edition & { readonly digest: string } {
  if (present) return present;
  const kernel = builtInKernel();
  const paths = pathsUnder(SHARED_FOLDER, 'probes').filter((path) => /\/[\w-]+\.ts$/.test(path));
  const probes = Object.fromEntries(paths.map((path) => [path, readText(join(SHARED_FOLDER, path))]));
  const labs = BUNDLED_LABS.map((name) => {
    const { files, edits } = bundledDefinition(name);
    return [name, files, edits, ['starter', 'solution'].map((part) => readOverlay(join(bundledFolder(name), part)))];
  });
  const digest = digestOf([kernel, probes, labs]);
  const index = readIndex();
  const name = index.find((each) => each.digest === digest)?.name ?? `${index.at(-1)!.name}+${digest.slice(0, 8)}`;
  return (present = { name, kernel, probes, digest });
}

let names: readonly string[] | undefined;

/** The present edition first, and then the packed ones from the newest to the oldest. */
export const editionNames = (): readonly string[] =>
  (names ??= [...new Set([presentEdition(), ...readIndex().toReversed()].map(({ name }) => name))]);

const unpacked = new Map<string, Edition>();

export function packedEdition(name: string): Edition {
  if (!unpacked.has(name))
    unpacked.set(name, { name, ...JSON.parse(gunzipSync(readFileSync(packedPath(name))).toString()) });
  return unpacked.get(name)!;
}

export function editionNamed(name: string): Edition {
  const known = editionNames();
  if (known.includes(name)) return name === known[0] ? presentEdition() : packedEdition(name);
  const advice = `It has the editions ${known.join(', ')}, and a later release may have that one`;
  throw new UserError(`this pagelab has no edition ${name.slice(0, 60)}. ${advice}`);
}

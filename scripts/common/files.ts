// Sets of source files, held in memory.

/** Text by path, such as `kernel/vm/fault.ts`. */
export type Files = Readonly<Record<string, string>>;

export const pick = (files: Files, paths: readonly string[]): Files =>
  Object.fromEntries(paths.filter((path) => Object.hasOwn(files, path)).map((path) => [path, files[path]]));

export const filesWhere = (files: Files, isWanted: (path: string) => boolean): Files =>
  Object.fromEntries(Object.entries(files).filter(([path]) => isWanted(path)));

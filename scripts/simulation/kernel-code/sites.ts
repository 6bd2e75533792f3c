// What the instrumenter learns of a kernel's source: its functions, their lines, and the names that each line sees.

export interface Scope {
  readonly names: ReadonlySet<string>;
  readonly outer: Scope | undefined;
}

export interface KernelFunction {
  /** Such as `Mapper.unmap`. */
  readonly name: string;
  readonly file: string;
  readonly parameters: readonly string[];
  readonly isGenerator: boolean;
  /** The scope around it. Its locals are in the scopes within that one. */
  readonly around: Scope;
}

/** A place at which a call can stand: the head of its function, or the start of a line. */
export interface Site {
  readonly function: KernelFunction;
  readonly line: number;
  readonly scope: Scope;
  readonly isHead: boolean;
}

export const placeOf = (site: Site): string => `${site.function.file}:${site.line}`;

/** From `scope` outwards, up to `end`. */
export function scopesFrom(scope: Scope | undefined, end?: Scope): Scope[] {
  return scope && scope !== end ? [scope, ...scopesFrom(scope.outer, end)] : [];
}

export const sees = ({ scope }: Site, name: string): boolean => scopesFrom(scope).some(({ names }) => names.has(name));

/** Parameters first. */
export function localsOf(site: Site): string[] {
  const names = scopesFrom(site.scope, site.function.around).flatMap((scope) => [...scope.names].reverse());
  return [...new Set(names)].reverse().filter((name) => name !== 'this');
}

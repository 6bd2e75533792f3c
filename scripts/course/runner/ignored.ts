// What was handed in but plays no part in the mark, and the warnings that say so.

export interface Ignored {
  readonly path: string;
  readonly reason: string;
}

const MOST_NAMED = 10;

export function listOf(names: readonly string[]): string {
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (rest > 0 ? ` and ${rest} more` : '');
}

/** One for each reason. */
export function warningsFor(ignored: readonly Ignored[], opening: string = 'ignored'): string[] {
  const paths = new Map<string, Set<string>>();
  for (const { path, reason } of ignored) paths.set(reason, (paths.get(reason) ?? new Set<string>()).add(path));
  return [...paths].map(([reason, each]) => `${opening} ${listOf([...each])}: ${reason}`);
}

// The first line of a patch, which names its lab and edition. `git apply` and `patch` pass over that line.

export interface Stamp {
  readonly lab: string;
  readonly edition: string;
}

export const stampLine = ({ lab, edition }: Stamp): string => `# pagelab: lab ${lab}, edition ${edition}\n`;

export function stampIn(patch: string): Stamp | undefined {
  const [, lab, edition] = /^# pagelab: lab ([\w-]{1,60}), edition ([\w.+-]{1,60})\s*$/m.exec(patch) ?? [];
  return lab === undefined ? undefined : { lab, edition };
}

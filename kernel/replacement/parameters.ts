// The `:KEY=VALUE` settings of a policy.

export interface Parameter {
  readonly summary: string;
  /** What may be given, in words. */
  readonly expects: string;
  readonly allows: (value: string) => boolean;
}

/** The values that were given, by key. All have been checked. */
export type Settings = Readonly<Record<string, string | undefined>>;

export const oneOf = (choices: readonly string[], summary: string): Parameter => ({
  summary,
  expects: choices.join(' or '),
  allows: (value) => choices.includes(value),
});

export const wholeNumber = (least: number, most: number, summary: string): Parameter => ({
  summary,
  expects: `a whole number from ${least} to ${most}`,
  allows: (value) => /^\d+$/.test(value) && Number(value) >= least && Number(value) <= most,
});

/** Checks each `KEY=VALUE` of `pairs` against what `owner` takes. */
export function readSettings(owner: string, parameters: Record<string, Parameter>, pairs: string[]): Settings {
  const settings: Record<string, string> = {};
  for (const pair of pairs) {
    const [key, ...rest] = pair.split('=').map((part) => part.trim());
    const value = rest.join('=');
    if (!Object.hasOwn(parameters, key)) {
      const known = Object.keys(parameters).join(', ') || 'none';
      throw new RangeError(`${owner} has no parameter "${key}"; it takes ${known}`);
    }
    if (key in settings) throw new RangeError(`${owner}:${key} is given twice`);
    const { allows, expects } = parameters[key];
    if (!allows(value)) throw new RangeError(`${owner}:${key} must be ${expects}, not "${value}"`);
    settings[key] = value;
  }
  return settings;
}

// pagelab as a library: what `pagelab run` does, as one call.

import type { KernelEvent } from '../kernel/events.ts';
import type { PolicyFactory } from '../kernel/replacement/policy.ts';
import { loadExecutable } from './cc/node/executable.ts';
import { carryOut } from './simulation/node/request.ts';
import type { Attach } from './simulation/attachment.ts';
import { inputFromBytes } from './simulation/input.ts';
import type { Program } from './simulation/plan.ts';
import { DEFAULT_SETTINGS, readSettings, type Settings } from './simulation/settings.ts';
import type { Result } from './simulation/simulation.ts';

export type { Frame } from '../machine/hardware.ts';
export type { PageId, PolicyContext, ReplacementPolicy } from '../kernel/replacement/policy.ts';
export type { Stats } from './simulation/stats.ts';
export { UserError } from './common/user-error.ts';
export type { KernelEvent, PolicyFactory };

/** The settings are the command's flags in camel case. */
export interface RunOptions extends Partial<Omit<Settings, 'policy'>> {
  /** Without an `image`, the name is the path of an ELF, .s or .c file, or that of a bundled program. */
  readonly programs: readonly (Omit<Program, 'image'> & { readonly image?: Uint8Array })[];
  readonly policy?: string | PolicyFactory;
  /** The file store's contents, by name. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
  readonly stdin?: string | Uint8Array;
  readonly onEvent?: (event: KernelEvent) => void;
  /** Stops the run, as Ctrl-C does. */
  readonly signal?: AbortSignal;
}

export interface RunResult extends Result {
  readonly stdout: string;
  readonly stderr: string;
  /** The lines that explain a killed process or a deadlock. */
  readonly messages: readonly string[];
}

const bytesOf = (data: string | Uint8Array): Uint8Array => (typeof data === 'string' ? Buffer.from(data) : data);

/** Rejects with a UserError if a program or an option is bad. */
export async function run(options: RunOptions): Promise<RunResult> {
  const { programs, policy, files = {}, stdin = '', onEvent, signal, ...values } = options;
  const isOwnPolicy = typeof policy === 'object';
  const given = readSettings({ ...values, policy: isOwnPolicy ? policy.name : policy }, (key) => key);
  const plan = {
    programs: await Promise.all(
      programs.map(async (each) => ({ ...each, image: each.image ?? (await loadExecutable(each.name)).image })),
    ),
    files: Object.entries(files).map(([name, data]) => ({ name, bytes: bytesOf(data) })),
    settings: { ...DEFAULT_SETTINGS, ...given },
    overrides: isOwnPolicy ? { policy } : {},
  };

  const output = { stdout: [] as Uint8Array[], stderr: [] as Uint8Array[] };
  const messages: string[] = [];
  const listen: Attach = (simulation) => {
    if (onEvent) simulation.onKernelEvent(onEvent);
    return {};
  };
  const result = await carryOut(
    plan,
    {
      input: inputFromBytes(bytesOf(stdin)),
      signal,
      write: (stream, bytes) => output[stream].push(bytes),
      report: (message) => messages.push(message),
    },
    [listen],
  );
  const [stdout, stderr] = [output.stdout, output.stderr].map((chunks) => Buffer.concat(chunks).toString());
  return { ...result, stdout, stderr, messages };
}

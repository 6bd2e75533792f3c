// The part of a link after its #, which carries one program and its options. Nothing in it can reach the kernel's code.

import { deflateSync, inflateSync } from 'fflate';
import { fromBase64, toBase64, toUtf8 } from '../common/bytes.ts';
import { decodeText } from '../common/decode-text.ts';
import { UserError } from '../common/user-error.ts';
import { camelCase, kebabCase } from '../common/values.ts';
import { isSource } from '../cc/sources.ts';
import { readSettings } from '../simulation/settings.ts';
import { isProgramFile, type Setup } from './work.ts';

export interface Link extends Setup {
  /** Absent for a bundled program. */
  readonly source?: string;
}

const VERSION = '1';
const MAX_SOURCE = 64 * 1024;
const TOO_LONG = `A link can hold a program of at most ${MAX_SOURCE / 1024} KiB.`;

export function linkToText({ program, args, options, source }: Link): string {
  const fields = new URLSearchParams({ v: VERSION, program, ...(args && { args }) });
  for (const [key, value] of Object.entries(options)) fields.set(kebabCase(key), value);
  if (source === undefined) return String(fields);
  const bytes = toUtf8(source);
  if (bytes.length > MAX_SOURCE) throw new UserError(`${program} is too long. ${TOO_LONG}`);
  fields.set(
    'source',
    toBase64(deflateSync(bytes, { level: 9 }))
      .replaceAll('+', '-')
      .replaceAll('/', '_')
      .replaceAll('=', ''),
  );
  return String(fields);
}

function sourceIn(packed: string): string {
  let bytes: Uint8Array;
  try {
    const deflated = fromBase64(packed.replaceAll('-', '+').replaceAll('_', '/'));
    bytes = deflated.length > MAX_SOURCE ? deflated : inflateSync(deflated, { out: new Uint8Array(MAX_SOURCE + 1) });
  } catch {
    throw new UserError("The link's program is damaged. The link may have been cut short.");
  }
  if (bytes.length > MAX_SOURCE) throw new UserError(TOO_LONG);
  return decodeText(bytes);
}

/** Undefined if it names no program. */
export function linkFromText(text: string): Link | undefined {
  const { v = VERSION, program, args = '', source, ...rest } = Object.fromEntries(new URLSearchParams(text));
  if (program === undefined) return undefined;
  if (v !== VERSION)
    throw new UserError(`The link has version ${v.slice(0, 20)}, and this page reads only version ${VERSION}.`);
  const path = source === undefined && /^\w+$/.test(program) ? `${program}.c` : program;
  if (!isProgramFile(path) || !isSource(path))
    throw new UserError("The link's program must be a file whose name ends in .c or .s.");
  readSettings(rest, (name) => `The link's ${name.slice(0, 100)}`);
  const options = Object.fromEntries(Object.entries(rest).map(([name, value]) => [camelCase(name), value]));
  return { program: path, args, options, source: source === undefined ? undefined : sourceIn(source) };
}

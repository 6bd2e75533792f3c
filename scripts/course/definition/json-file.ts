// Reads the course's stored formats, each of which states its version.

import { messageOf, UserError } from '../../common/user-error.ts';
import { readText } from '../../common/node/input-file.ts';
import { lineAt } from '../../common/text.ts';

/** Takes any version from 1 to `latest`. */
export function readVersionedJson(path: string, latest: number): unknown {
  const text = readText(path);
  let value: { version?: unknown } | null;
  try {
    value = JSON.parse(text);
  } catch (error) {
    const [cause, position] = messageOf(error).split(/(?: in JSON)? at position /);
    const quote = text.search(/[{,:]\s*[“‘]/);
    if (quote >= 0) throw new UserError(`${path}:${lineAt(text, quote)}: a typographic quote; JSON needs "`);
    const place = position === undefined ? path : `${path}:${lineAt(text, parseInt(position))}`;
    throw new UserError(`${place}: not valid JSON: ${cause.replace(/\s+/g, ' ')}`);
  }
  const known = Array.from({ length: latest }, (_, index) => index + 1);
  if (known.some((version) => version === value?.version)) return value;
  const found =
    value?.version === undefined ? 'it states no version' : `its version is ${JSON.stringify(value.version)}`;
  throw new UserError(`${path}: ${found}, and this pagelab reads "version": ${known.join(' or ')}`);
}

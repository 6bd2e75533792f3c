// `--config`: settings from a JSON file.

import { MEBIBYTE } from '../../common/bytes.ts';
import { messageOf, UserError } from '../../common/user-error.ts';
import { readText } from '../../common/node/input-file.ts';
import { readSettings, type Settings } from '../settings.ts';

const VERSION = 1;

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    const message = messageOf(error);
    const typographic = text.search(/[“”‘’]/);
    const position = Number(
      /at position (\d+)/.exec(message)?.[1] ?? (/end of JSON/.test(message) ? text.trimEnd().length : NaN),
    );
    const at = typographic >= 0 ? typographic : position;
    const lines = text.slice(0, at).split('\n');
    const place = Number.isNaN(at) ? path : `${path}:${lines.length}:${lines.at(-1)!.length + 1}`;
    const cause =
      typographic >= 0 ? 'there is a typographic quote here; use "' : message.replace(/( in JSON)? at position.*/s, '');
    throw new UserError(`${place}: not valid JSON: ${cause.replace(/\s+/g, ' ')}`, { cause: error });
  }
}

export function readConfig(path: string): Partial<Settings> {
  const config = parseJson(readText(path, MEBIBYTE), path);
  if (typeof config !== 'object' || config === null || Array.isArray(config)) {
    throw new UserError(`${path}: the file should hold an object, such as {"frames": 16}`);
  }
  const { version = VERSION, ...values } = config as Record<string, unknown>;
  if (version !== VERSION) {
    throw new UserError(
      `${path}: the file's version is ${JSON.stringify(version)}, and this pagelab reads version ${VERSION}`,
    );
  }
  return readSettings(values, (key) => `${path}: "${key}"`);
}

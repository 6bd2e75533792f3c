// Loads a user's policy from its TypeScript, with no build step. It runs with the user's own rights.

import { realpathSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { require as requireTypeScript } from 'tsx/cjs/api';
import type { PolicyContext, PolicyFactory } from '../../../../kernel/replacement/policy.ts';
import { messageOf, UserError } from '../../../common/user-error.ts';
import { readText } from '../../../common/node/input-file.ts';
import { checkedPolicy } from './checked-policy.ts';
import { SourceFile } from './source-file.ts';

type Create = (context: PolicyContext, settings: Record<string, string>) => unknown;

/** Gives the exports of the file at an absolute path. */
export type Importer = (path: string) => Record<string, unknown>;

const withTsx: Importer = (path) => requireTypeScript(path, import.meta.url);

const EXPECTED = 'write `export default class` before a class with the methods admit, evict and remove';

function exportsOf(source: SourceFile, importer: Importer): Record<string, unknown> {
  process.setSourceMapsEnabled(true);
  try {
    return importer(resolve(source.path));
  } catch (cause) {
    const [, file, line, problem] =
      /^(.+?):(\d+)(?::\d+)?: (?:ERROR|syntax error): (.*)$/m.exec(messageOf(cause)) ?? [];
    const why = file
      ? `syntax error: ${problem} (${relative('.', file)}:${line})`
      : `${messageOf(cause).split('\n')[0]} (${source.placeOf(cause)})`;
    throw new UserError(`the replacement policy ${source.path} cannot be loaded: ${why}`, { cause });
  }
}

/** A class, a function that returns a policy, or a `PolicyFactory`. */
function creatorOf(exported: unknown): Create | undefined {
  if (typeof exported === 'function') {
    const isClass = /^class\b/.test(Function.prototype.toString.call(exported));
    return (...args) => (isClass ? Reflect.construct(exported, args) : exported(...args));
  }
  const factory = exported as { create?: Create } | null | undefined;
  return typeof factory?.create === 'function' ? (...args) => factory.create!(...args) : undefined;
}

export function loadOwnPolicy(path: string, pairs: readonly string[], importer: Importer = withTsx): PolicyFactory {
  const settings = Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = /^([^=]+)=(.*)$/.exec(pair) ?? [];
      if (key === undefined) throw new UserError(`${path}: expected a setting such as :KEY=VALUE, not "${pair}"`);
      return [key, value];
    }),
  );
  const text = readText(path);
  const source = new SourceFile(path, realpathSync(path), text);
  const all = exportsOf(source, importer);
  const candidates = Object.values(all ?? {}).filter(creatorOf);
  const exported = all?.default ?? (candidates.length === 1 ? candidates[0] : all);
  const create = creatorOf(exported);
  if (!create) throw new UserError(`${path} exports no replacement policy: ${EXPECTED}`);
  return {
    name: [path, ...pairs].join(':'),
    needsFuture: (exported as { needsFuture?: unknown }).needsFuture === true,
    create: (context) => checkedPolicy(() => create(context, settings), context, source),
  };
}

// Loads a user's policy from its TypeScript, with no build step. It runs with the user's own rights.

import { realpathSync } from 'node:fs';
import { relative } from 'node:path';
import type { PolicyContext, PolicyFactory } from '../../../../kernel/replacement/policy.ts';
import { messageOf, UserError } from '../../../common/user-error.ts';
import { readText } from '../../../common/node/input-file.ts';
import { SourceProblem } from '../../kernel-code/syntax.ts';
import type { WorkCounter } from '../../kernel-code/work-counter.ts';
import { checkedPolicy } from './checked-policy.ts';
import { importFile } from './import-file.ts';
import { SourceFile } from './source-file.ts';

type Create = (context: PolicyContext, settings: Record<string, string>) => unknown;

const EXPECTED = 'write `export default class` before a class with the methods admit, evict and remove';

function exportsOf(source: SourceFile, counter: WorkCounter | undefined): Record<string, unknown> {
  try {
    return importFile(source.path, counter);
  } catch (cause) {
    const why =
      cause instanceof SourceProblem
        ? `${cause.reason} (${relative('.', cause.path)}${cause.line ? `:${cause.line}` : ''})`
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

export function loadOwnPolicy(path: string, pairs: readonly string[], counter?: WorkCounter): PolicyFactory {
  const settings = Object.fromEntries(
    pairs.map((pair) => {
      const [, key, value] = /^([^=]+)=(.*)$/.exec(pair) ?? [];
      if (key === undefined) throw new UserError(`${path}: expected a setting such as :KEY=VALUE, not "${pair}"`);
      return [key, value];
    }),
  );
  const text = readText(path);
  const source = new SourceFile(path, realpathSync(path), text);
  const all = exportsOf(source, counter);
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

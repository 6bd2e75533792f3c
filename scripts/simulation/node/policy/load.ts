// Finds the policy that `--policy` names: a built-in one, or a file of the user's own.

import type { PolicyFactory } from '../../../../kernel/replacement/policy.ts';
import { policyNamed } from '../../../../kernel/replacement/registry.ts';
import { messageOf, UserError } from '../../../common/user-error.ts';
import type { WorkCounter } from '../../kernel-code/work-counter.ts';

/** Fails with a UserError. Either kind of spec may end in `:KEY=VALUE` settings. */
export async function loadPolicy(spec: string, counter?: WorkCounter): Promise<PolicyFactory> {
  const [, path, settings] = /^(.*\.[cm]?[jt]s)((?::[^:\\/]*)*)$/i.exec(spec) ?? [];
  if (path) return (await import('./own-policy.ts')).loadOwnPolicy(path, settings.split(':').slice(1), counter);
  if (/[\\/]/.test(spec)) throw new UserError(`the policy ${spec} must be a file whose name ends in .ts or .js`);
  try {
    return policyNamed(spec);
  } catch (error) {
    throw new UserError(messageOf(error));
  }
}

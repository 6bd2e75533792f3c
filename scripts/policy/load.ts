// Finds the policy that `--policy` names.

import type { PolicyFactory } from '../../kernel/replacement/policy.ts';
import { policyNamed } from '../../kernel/replacement/registry.ts';
import { messageOf, UserError } from '../host/user-error.ts';

export async function loadPolicy(spec: string): Promise<PolicyFactory> {
  try {
    return policyNamed(spec);
  } catch (error) {
    throw new UserError(messageOf(error));
  }
}

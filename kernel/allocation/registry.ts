// Lists the allocation policies by name. A new policy needs its own file, and one line here.

import { equalAllocation } from './equal.ts';
import { globalAllocation } from './global.ts';
import { faultFrequencyAllocation } from './page-fault-frequency.ts';
import type { AllocationPolicy } from './policy.ts';
import { priorityAllocation } from './priority.ts';
import { proportionalAllocation } from './proportional.ts';
import { workingSetAllocation } from './working-set.ts';

type Parameters = Record<string, number>;

const entry = <P extends Parameters>(create: (parameters: P) => AllocationPolicy, defaults: P) => ({
  defaults: defaults as Parameters,
  create: create as (parameters: Parameters) => AllocationPolicy,
});

const POLICIES = new Map([
  ['global', entry(globalAllocation, {})],
  ['equal', entry(equalAllocation, {})],
  ['proportional', entry(proportionalAllocation, {})],
  ['priority', entry(priorityAllocation, {})],
  ['working-set', entry(workingSetAllocation, { window: 200_000 })],
  ['pff', entry(faultFrequencyAllocation, { grow: 50_000, shrink: 200_000 })],
]);

/** Makes the policy for a `spec` such as `working-set:window=50000`. Throws a RangeError if the spec is wrong. */
export function allocationNamed(spec: string): AllocationPolicy {
  const [name, ...settings] = spec.toLowerCase().split(':');
  const policy = POLICIES.get(name);
  if (!policy) throw new RangeError(`there is no allocation "${name}"; there are ${[...POLICIES.keys()].join(', ')}`);

  const parameters = { ...policy.defaults };
  for (const setting of settings) {
    const [, key, value] = /^([^=]*)=?(.*)$/s.exec(setting)!;
    if (!Object.hasOwn(parameters, key)) {
      throw new RangeError(`${name} has no parameter "${key}"; it has ${Object.keys(parameters).join(', ') || 'none'}`);
    }
    if (!/^[1-9]\d*$/.test(value))
      throw new RangeError(`${name}:${key} must be a whole number above 0, not "${value}"`);
    parameters[key] = Number(value);
  }
  return policy.create(parameters);
}

// What `pagelab run` says when the kernel fails: the cause, the stack, what led to it, and the way into the debugger.

import { Auditor } from '../audit/auditor.ts';
import { AuditFinding } from '../audit/finding.ts';
import { placesOf, type PostMortem, postMortemOf } from '../audit/post-mortem.ts';
import { consoleTo } from '../host/console.ts';
import { kernelPlaces } from '../host/kernel-place.ts';
import { commandLine } from '../host/shell-words.ts';
import { describeStack } from '../tracing/stack.ts';
import { explainCrash, KernelCrash } from './crash.ts';
import type { Plan } from './plan.ts';
import { type Result, Simulation } from './simulation.ts';

const NOT_FOR_DEBUG = {
  withValue: /^--(stats|log|record|report|report-window|inspect-port)(=|$)/,
  alone: ['--audit', '--quiet', '-q', '--inspect'],
};

/** Enough to make a run again. */
export interface Recording {
  readonly plan: Plan;
  readonly inputs: readonly Uint8Array[];
}

/** Every option of `run` has a value, apart from those that stand alone, so the first other word is the program. */
export function commandAgain(tool: readonly string[], runArguments: readonly string[]): string {
  const words = [...runArguments];
  const kept: string[] = [];
  while (words[0]?.startsWith('-') && words[0] !== '--') {
    const isAlone = NOT_FOR_DEBUG.alone.includes(words[0]);
    const option = words.splice(0, isAlone || words[0].includes('=') ? 1 : 2);
    if (!isAlone && !NOT_FOR_DEBUG.withValue.test(option[0])) kept.push(...option);
  }
  return commandLine(['pagelab', ...tool, ...kept, ...words]);
}

const stackOf = (failure: Error): string[] =>
  describeStack(kernelPlaces(failure instanceof KernelCrash ? Object(failure.cause) : failure));

/** The kernel's `console` has said its piece already. */
function replay({ plan, inputs }: Recording, listen: (simulation: Simulation) => void): void {
  const [own, unread] = [console, [...inputs]];
  globalThis.console = consoleTo(() => {});
  try {
    const simulation = new Simulation(plan, () => {});
    listen(simulation);
    for (let progress; (progress = simulation.step()) === 'running' || progress === 'needs-input';) {
      if (progress === 'needs-input') simulation.supplyInput(unread.shift() ?? new Uint8Array());
    }
  } finally {
    globalThis.console = own;
  }
}

/** For the debugger, whose auditor has seen it all. */
export function explainStop(error: unknown, auditor: Auditor): string {
  const failure = explainCrash(error);
  if (!(failure instanceof Error)) return String(failure);
  const story = failure instanceof KernelCrash ? [postMortemOf(auditor, failure.message).describe()] : [];
  return [failure.message, ...story, ...stackOf(failure)].filter(Boolean).join('\n');
}

function crashAgain(recording: Recording, crash: Error): PostMortem | undefined {
  let auditor: Auditor | undefined;
  try {
    replay(recording, (simulation) => (auditor = new Auditor(simulation)));
  } catch {
    // As before, or sooner if the auditor finds something.
  }
  return auditor && postMortemOf(auditor, crash.message);
}

/** For a run that ended with no failure of the kernel's, but in a way that it may have caused. */
export function suggestDebugger({ outcome, stats }: Result, runArguments: readonly string[]): string | undefined {
  const isKilled = outcome === 'finished' && stats.processes.some(({ signal }) => signal !== null);
  if (!isKilled && outcome !== 'deadlocked' && outcome !== 'limit') return undefined;
  return `if your kernel may be at fault, look with the debugger and its auditor:\n  ${commandAgain(['debug'], runArguments)}`;
}

/** The cause comes first, as the rest takes a replay or two. An error that is not the kernel's is thrown again. */
export function* describeFailure(
  error: unknown,
  recording: Recording | undefined,
  runArguments: readonly string[],
): Generator<string> {
  const failure = explainCrash(error);
  if (!(failure instanceof AuditFinding || failure instanceof KernelCrash)) throw failure;
  const told = (story: PostMortem): string =>
    story.describe(placesOf(story, (listen) => replay(recording!, listen), kernelPlaces));
  yield [failure instanceof AuditFinding ? told(failure) : failure.message, ...stackOf(failure)].join('\n');
  if (!recording) {
    yield `It failed as it booted. To step through that in VS Code or Chrome:\n  ${commandAgain(['run', '--inspect'], runArguments)}`;
    return;
  }

  const story = failure instanceof AuditFinding ? undefined : crashAgain(recording, failure);
  const isEarlier = story instanceof AuditFinding;
  if (story && (isEarlier || story.history.length > 0))
    yield `${isEarlier ? 'Before that there was an ' : ''}${told(story)}`;
  const input = recording.inputs.some(({ length }) => length > 0)
    ? ', with the same input typed or given by --stdin FILE'
    : '';
  yield `To look around at that ${isEarlier ? 'finding' : 'moment'}${input}:\n  ${commandAgain(['debug', '--goto', 'end'], runArguments)}`;
}

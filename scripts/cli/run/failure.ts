// What `pagelab run` says when the kernel fails: the story of it, and the way into the debugger.

import { explainFailure } from '../../auditor/failure.ts';
import { kernelPlaces } from '../../simulation/node/kernel-place.ts';
import { commandLine } from '../../common/node/shell-words.ts';
import type { Recording } from '../../simulation/recording.ts';
import type { Result } from '../../simulation/simulation.ts';

const NOT_FOR_DEBUG = {
  withValue: /^--(stats|log|record|report|report-window|inspect-port)(=|$)/,
  alone: ['--audit', '--quiet', '-q', '--inspect'],
};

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

/** For a run that ended with no failure of the kernel's, but in a way that it may have caused. */
export function suggestDebugger({ outcome, stats }: Result, runArguments: readonly string[]): string | undefined {
  const isKilled = outcome === 'finished' && stats.processes.some(({ signal }) => signal !== null);
  if (!isKilled && outcome !== 'deadlocked' && outcome !== 'limit') return undefined;
  return `if your kernel may be at fault, look with the debugger and its auditor:\n  ${commandAgain(['debug'], runArguments)}`;
}

/** In pieces, as some take a while. An error that is not the kernel's is thrown again. */
export function* describeFailure(
  error: unknown,
  recording: Recording | undefined,
  runArguments: readonly string[],
): Generator<string> {
  const isEarlier = yield* explainFailure(error, recording, kernelPlaces);
  if (!recording) {
    yield `It failed as it booted. To step through that in VS Code or Chrome:\n  ${commandAgain(['run', '--inspect'], runArguments)}`;
    return;
  }

  const input = recording.inputs.some(({ length }) => length > 0)
    ? ', with the same input typed or given by --stdin FILE'
    : '';
  yield `To look around at that ${isEarlier ? 'finding' : 'moment'}${input}:\n  ${commandAgain(['debug', '--goto', 'end'], runArguments)}`;
}

// `--audit`: attaches the auditor, and adds to a finding the kernel's source lines and the command that debugs it.

import { kernelPlaces } from '../host/kernel-place.ts';
import type { Attach } from '../run/attachment.ts';
import { Simulation } from '../run/simulation.ts';
import { Auditor } from './auditor.ts';
import type { AuditFinding } from './finding.ts';

const RUN_ONLY = { withValue: /^--(stats|log|record|report|report-window)(=|$)/, alone: ['--audit', '--quiet', '-q'] };

function quoted(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  return `'${word.replaceAll("'", process.platform === 'win32' ? "''" : "'\\''")}'`;
}

/** Every option of `run` has a value, apart from those that stand alone, so the first other word is the program. */
export function debugCommand(runArguments: readonly string[], event: number): string {
  const words = [...runArguments];
  const kept: string[] = [];
  while (words[0]?.startsWith('-') && words[0] !== '--') {
    const isAlone = RUN_ONLY.alone.includes(words[0]);
    const option = words.splice(0, isAlone || words[0].includes('=') ? 1 : 2);
    if (!isAlone && !RUN_ONLY.withValue.test(option[0])) kept.push(...option);
  }
  return ['pagelab', 'debug', '--goto', String(event), ...kept, ...words].map(quoted).join(' ');
}

/** A stack at every event would be too slow, so the run is made again, taking one only at the events that are told. */
function placesOf({ history }: AuditFinding, original: Simulation, inputs: Uint8Array[]): Map<number, string> {
  const places = new Map<number, string>();
  const replay = new Simulation(original.plan, () => {});
  new Auditor(replay).history.onRow = (row) => {
    const [place] = history.some(({ id }) => id === row) ? kernelPlaces(new Error()) : [];
    if (place) places.set(row, `${place.file}:${place.line}`);
  };
  try {
    while (places.size < history.length) {
      const progress = replay.step();
      if (progress === 'needs-input') replay.supplyInput(inputs.shift() ?? new Uint8Array());
      else if (progress !== 'running') break;
    }
  } catch {
    // The replay has reached the finding.
  }
  return places;
}

/** `runArguments` are the words after `pagelab run`. */
export const audit =
  (runArguments: readonly string[]): Attach =>
  (simulation) => {
    const inputs: Uint8Array[] = [];
    simulation.onInput = (bytes) => inputs.push(bytes.slice());
    const auditor = new Auditor(simulation, (finding) => {
      const story = finding.describe(placesOf(finding, simulation, inputs));
      finding.message = `${story}\nTo look around at that moment:\n  ${debugCommand(runArguments, finding.event)}`;
    });
    return {
      stopped: (outcome) => auditor.checkStop(outcome),
      close: (result) => result && auditor.checkEnd(result),
    };
  };

// Lines that say which process runs from there on, such as `c 1` or `Process 2:`, among the lines of any other format.

import { Kind } from './batch.ts';
import type { Format } from './format.ts';
import type { Sample } from './lines.ts';
import { BadLine, isAccess, Processes } from './values.ts';

const KEYWORD = String.raw`(?:(?:context[ _-]?)?switch(?: to)?(?: process| pid)?|process|proc|pid|ctx|cs|c|p)`;
/** References may follow on the same line, after a colon and a space. */
const SWITCH = new RegExp(String.raw`^\s*${KEYWORD}[\s:=,]*p?(\d+)\s*(?::?[\s,;]*$|:\s+(.+))`, 'i');
const EXIT = /^\s*e\s+(\d+)\s*$/i;

/** Pages and processes may be called C or P1 too. Then there are others like them, or nothing else. */
function areSwitches(lines: readonly string[]): boolean {
  const [switches, others] = [true, false].map((wanted) => lines.filter((line) => SWITCH.test(line) === wanted));
  if (switches.some((line) => /^\s*[a-z]{2}|:/i.test(line))) return true;
  const isAlike = (line: string): boolean => {
    const [, letter] = /^\s*([a-z])[\s,]*\d+\b/i.exec(line) ?? [];
    return letter !== undefined && !isAccess(letter) && !EXIT.test(line);
  };
  const hasAccesses = others.some((line) => isAccess(line.trim()[0]));
  return switches.length > 0 && others.length > 0 && !others.some(isAlike) && (hasAccesses || SWITCH.test(lines[0]));
}

/**
 * The lines of a table that some courses put first: the number of processes, then for each the number of its regions
 * and a line of four numbers for each of those. 0 if there is no such table.
 */
function regionLines(lines: readonly string[]): number {
  const countAt = (at: number): number => (/^\s*\d{1,3}\s*$/.test(lines[at] ?? '') ? Number(lines[at]) : NaN);
  let at = 1;
  for (let process = 0; process < countAt(0); process++) {
    const end = at + 1 + countAt(at);
    if (!lines.slice(at + 1, end).every((line) => /^\s*(?:\d+\s+){3}\d+\s*$/.test(line))) return 0;
    at = end;
  }
  return at > 1 && SWITCH.test(lines[at] ?? '') ? at : 0;
}

/** Undefined if `sample` has no switch lines. `formatOf` tells the format of the others. */
export function withSwitches(sample: Sample, formatOf: (sample: Sample) => Format): Format | undefined {
  const preamble = regionLines(sample.lines);
  if (!areSwitches(sample.lines.slice(preamble))) return undefined;
  const referencesOn = (line: string): string | undefined =>
    EXIT.test(line) ? undefined : (SWITCH.exec(line) ?? [0, 0, line])[2];
  const kept = [...sample.lines.keys()].slice(preamble).filter((at) => referencesOn(sample.lines[at]) !== undefined);
  if (kept.length === 0) throw new BadLine('there are processes, but no references');
  const format = formatOf({
    lines: kept.map((at) => referencesOn(sample.lines[at])!),
    numbers: kept.map((at) => sample.numbers[at]),
  });
  if (format.processes || format.headerLines)
    throw new BadLine('a trace with lines that switch process cannot also have a header or process ids');

  const processes = new Processes();
  const freesPages = preamble > 0 || sample.lines.some((line) => EXIT.test(line));
  return {
    ...format,
    layout: `${format.layout}, with lines that switch process`,
    processes,
    headerLines: preamble,
    isPlainList: false,
    freesPages,
    ignored: () => [...(preamble > 0 ? ['the table of regions'] : []), ...(format.ignored?.() ?? [])],
    readLine(line, batch) {
      const [, id, references] = SWITCH.exec(line) ?? [];
      const [, ending] = (freesPages && EXIT.exec(line)) || [];
      if (id !== undefined || processes.items.length === 0) batch.process = processes.read(id ?? '0');
      if (ending !== undefined) batch.add(processes.read(ending), Kind.EXIT);
      else if (id === undefined || references) format.readLine(references ?? line, batch);
    },
  };
}

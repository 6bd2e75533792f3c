// `grade --report`: the class on one page, which has no script and needs no network.

import type { TestResult } from '../../../runner/grade.ts';
import type { Batch, Result } from '../../batch.ts';
import { groupsOf } from '../../submission/download/entry.ts';
import { explanationOf } from '../feedback.ts';
import { flagsOf } from '../instructor.ts';
import { counted, letterFor } from '../notes.ts';
import { Html, markup } from './html.ts';
import { closePairs } from './pairs.ts';
import { STYLE } from './style.ts';

const BINS = 10;
const TALLEST_REM = 9;
const MOST_RULES = 12;

const rounded = (value: number): number => Number(value.toFixed(1));

function spread(marked: readonly Result[]): Html {
  if (marked.length === 0) return markup`<section id="spread"><h2>Marks</h2>None.</section>`;
  const scores = marked.map(({ score }) => score).sort((a, b) => a - b);
  const [{ maxScore }] = marked;
  const counts = new Array<number>(BINS + 1).fill(0);
  for (const score of scores) counts[Math.floor((BINS * score) / maxScore + 1e-9)]++;
  const columns = counts.map((count, bin) => {
    const height = rounded((TALLEST_REM * count) / Math.max(...counts));
    const label = `${rounded((bin * maxScore) / BINS)}${bin < BINS ? '+' : ''}`;
    return markup`<div>${count > 0 && count}<div class="column" style="height: ${height}rem"></div><small>${label}</small></div>`;
  });
  const mean = scores.reduce((a, b) => a + b) / scores.length;
  const median = (scores[scores.length >> 1] + scores[(scores.length - 1) >> 1]) / 2;
  const figures = `Mean ${rounded(mean)}, median ${rounded(median)}, from ${scores[0]} to ${scores.at(-1)}, out of ${maxScore}.`;
  return markup`<section id="spread"><h2>Marks</h2><div class="spread">${columns}</div><p>${figures}</p></section>`;
}

/** How many students each label applies to, the most first. */
function tally(results: readonly Result[], labelsOf: (result: Result) => string[]): [string, number][] {
  const labels = results.flatMap((result) => [...new Set(labelsOf(result))]);
  return groupsOf(labels, String)
    .map((same): [string, number] => [same[0], same.length])
    .sort((a, b) => b[1] - a[1]);
}

function bars(id: string, heading: string, counts: readonly [string, number][], total: number): Html {
  const rows = counts.map(
    ([label, count]) =>
      markup`<tr><td>${label}</td><td class="count">${count}</td><td class="bar"><div style="width: ${rounded((100 * count) / total)}%"></div></td></tr>`,
  );
  return markup`<section id="${id}"><h2>${heading}</h2>${rows.length > 0 ? markup`<table>${rows}</table>` : 'None.'}</section>`;
}

const failuresOf = ({ tests }: Result): TestResult[] => tests.filter(({ failure }) => failure);
/** With no rule, the kind of failure: which is all that is ever said of a private test. */
const ruleOf = (test: TestResult): string => test.rule ?? explanationOf({ ...test, private: true });

function student(result: Result): Html {
  const { name, student, score, maxScore, unmarked, late, rank, warnings, used = [] } = result;
  const remarks = [
    ...(student && student !== name ? [`id ${student}`] : []),
    ...(late ? ['late'] : []),
    ...(rank ? [`rank ${rank}`] : []),
    ...flagsOf(result),
    ...(warnings ? [counted(warnings.length, 'warning')] : []),
  ];
  const summary = markup`<b>${unmarked ? 'no mark' : `${score}/${maxScore}`}</b> <bdi>${name}</bdi><small>${remarks.join('; ')}</small>`;
  const source = used.length > 0 && `Read from ${used.join(', ')}\n`;
  return markup`<details><summary>${summary}</summary><pre>${source}${letterFor(result)}</pre></details>`;
}

export interface Preamble {
  readonly title: string;
  readonly subtitles: readonly string[];
  /** Lines on what the instructor has to look at. */
  readonly attention: readonly string[];
}

export async function classPage({ title, subtitles, attention }: Preamble, batch: Batch): Promise<string> {
  const marked = batch.results.filter(({ unmarked }) => !unmarked);
  const tests = tally(marked, (result) => failuresOf(result).map((test) => `${test.name}: ${test.title}`));
  const rules = tally(marked, (result) => (result.error ? ['no test could be run'] : failuresOf(result).map(ruleOf)));
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
<title>${title}</title>
<style>${new Html(STYLE)}</style>
<header><h1>${title}</h1>${subtitles.map((line) => markup`<p>${line}</p>`)}</header>
${attention.length > 0 && markup`<section id="attention" class="attention"><h2>To look at</h2><pre>${attention.join('\n')}</pre></section>`}
<div class="beside">${spread(marked)}${bars('tests', 'Tests that most students failed', tests, marked.length)}</div>
${bars('rules', 'Rules that most students broke', rules.slice(0, MOST_RULES), marked.length)}
${await closePairs(batch)}
<section id="students"><h2>Students</h2>${batch.results.map(student)}</section>
</html>
`.source;
}

// `--plot`: faults against frames, and the working set against its window.

import { type Chart, drawCharts, type Point, shortened } from './chart.ts';
import type { Study } from './study.ts';

export function plot({ results, anomalies, workingSet }: Study, traceName: string): string {
  const name = shortened(traceName, 50);
  const pointsOf = (policy: string): Point[] =>
    results.filter((result) => result.policy === policy).map(({ frames, faults }) => [frames, faults]);
  const charts: Chart[] = [
    {
      title: `Page faults on ${name}`,
      xLabel: 'frames',
      yLabel: 'faults',
      curves: [...new Set(results.map(({ policy }) => policy))].map((name) => ({ name, points: pointsOf(name) })),
      anomalies: anomalies.map(({ larger }) => [larger.frames, larger.faults]),
    },
  ];
  if (workingSet.length > 0) {
    charts.push({
      title: `The working set of ${name}`,
      xLabel: 'window, in references',
      yLabel: 'pages',
      curves: [{ name: 'mean size', points: workingSet.map(({ window, meanSize }) => [window, meanSize]) }],
    });
  }
  return drawCharts(charts);
}

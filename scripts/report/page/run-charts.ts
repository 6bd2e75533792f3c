// The charts of a whole run. Each shades the events that the page has in detail, and marks the present one.

import type uPlot from 'uplot';
import { duration } from '../../common/text.ts';
import type { RunReport } from '../data.ts';
import type { ChartOptions, Line } from './chart.ts';
import { processColour, seriesColour } from './colours.ts';

export const secondsOf = (cycle: number): number => cycle / 1e9;

/** `now` gives the cycle to mark. */
export function runCharts(
  report: RunReport,
  now: () => number | undefined,
  onClick: (event: number) => void,
): ChartOptions[] {
  const { charts, steps, watermarks, finding } = report;
  const detail = steps.filter(({ type }) => type !== 'snapshot');

  function decorate(plot: uPlot): void {
    const { ctx: pen, bbox } = plot;
    const xOf = (seconds: number): number =>
      Math.max(bbox.left, Math.min(plot.valToPos(seconds, 'x', true), bbox.left + bbox.width));
    const band = (from: number, to: number, colour: string): void => {
      pen.fillStyle = colour;
      pen.fillRect(xOf(from) - 1, bbox.top, xOf(to) - xOf(from) + 2, bbox.height);
    };
    if (detail.length > 0 && detail.length < report.events)
      band(secondsOf(detail[0].cycle), secondsOf(detail.at(-1)!.cycle), '#0001');
    const cycle = now();
    if (cycle !== undefined) band(secondsOf(cycle), secondsOf(cycle), '#000');
    if (!finding) return;
    band(finding.seconds, finding.seconds, '#b00020');
    Object.assign(pen, { textAlign: 'right', textBaseline: 'top' }).fillText(
      'finding ✖',
      xOf(finding.seconds) - 4,
      bbox.top,
    );
  }

  const line = (label: string, values: Line['values'], index: number): Line => ({
    label,
    values,
    colour: seriesColour(index),
    pattern: index,
  });
  const level = (value: number): number[] => charts.seconds.map(() => value);
  const perProcess = charts.processes.flatMap(({ pid, resident, quota }, index): Line[] => [
    { label: `pid ${pid}`, values: resident, colour: processColour(pid), pattern: index === 0 ? 0 : 2 + (index % 6) },
    ...(quota.some((value) => value !== null)
      ? [{ label: `quota ${pid}`, values: quota, colour: processColour(pid), pattern: 1 }]
      : []),
  ]);
  const marks = watermarks
    ? [line('low watermark', level(watermarks.low), 1), line('high watermark', level(watermarks.high), 2)]
    : [];

  const x = {
    label: 'time',
    values: charts.seconds,
    format: (seconds: number) => (seconds === 0 ? '0' : duration(seconds)),
  };
  const common = { x, decorate, onClick: (index: number) => onClick(Math.max(1, charts.events[index])) };
  return [
    {
      ...common,
      title: 'Faults per second',
      lines: [line('major', charts.majorFaultRate, 0), line('minor', charts.minorFaultRate, 1)],
    },
    {
      ...common,
      title: `Resident pages${perProcess.length > charts.processes.length ? ' and quota' : ''}`,
      lines: perProcess,
    },
    {
      ...common,
      title: report.isFromMachine ? 'Frames with no mapping' : 'Free frames',
      lines: [line(report.isFromMachine ? 'unmapped' : 'free', charts.freeFrames, 0), ...marks],
    },
    {
      ...common,
      title: 'Utilisation, in percent',
      top: 105,
      lines: [line('CPU', charts.cpu, 0), line('disk', charts.disk, 1)],
    },
  ];
}

// Brings a page's transcript up to date with what a command prints now. A line of three dots stands for any lines.

const GAP = '...';

const wordsOf = (line: string) => new Set(line.replace(/\d+/g, '0').match(/\w+|\S/g));

/** 2 for the same line, and otherwise the share of their words that both have, whatever their numbers are. */
function likeness(shown: string, printed = '') {
  if (shown === printed) return 2;
  const [a, b] = [wordsOf(shown), wordsOf(printed)];
  return [...a].filter((word) => b.has(word)).length / Math.max(a.size, b.size, 1);
}

/** The lines of `printed` that `shown` stands for, with its gaps. That is `shown` itself only if the page is right. */
export function refreshed(shown: string[], printed: string[]): string[] {
  const passages: string[][] = [[]];
  for (const line of shown) {
    if (line === GAP) passages.push([]);
    else passages.at(-1)!.push(line);
  }
  if (passages.length === 1) return printed;

  let from = 0;
  return passages.flatMap((passage, index) => {
    const last = Math.max(from, printed.length - passage.length);
    const scoreAt = (start: number) => passage.reduce((sum, line, at) => sum + likeness(line, printed[start + at]), 0);
    let start = index === passages.length - 1 ? last : from;
    for (let at = start; index > 0 && at <= last; at++) if (scoreAt(at) > scoreAt(start)) start = at;
    from = start + passage.length;
    return [...(index > 0 ? [GAP] : []), ...printed.slice(start, from)];
  });
}

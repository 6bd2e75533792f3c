// Cuts a failing workload down to the few steps, and the few pages, that it takes to fail.

type Fails = (steps: readonly string[]) => boolean;

function dropSteps(steps: readonly string[], fails: Fails): readonly string[] {
  for (let length = steps.length; length > 0; length = length > 1 ? Math.ceil(length / 2) : 0) {
    // From the end, as a late step never matters to an earlier failure.
    for (let end = steps.length; end > 0; end -= length) {
      const shorter = steps.toSpliced(Math.max(0, end - length), Math.min(end, length));
      if (fails(shorter)) steps = shorter;
    }
  }
  return steps;
}

function halvesOf(step: string): string[] {
  const [, start, first, last] = /^(.*:)(\d+)-(\d+)$/.exec(step) ?? [];
  if (first === last) return [];
  const middle = (Number(first) + Number(last)) >> 1;
  return [`${start}${first}-${middle}`, `${start}${middle + 1}-${last}`];
}

function narrowSteps(steps: readonly string[], fails: Fails): readonly string[] {
  for (let index = steps.length - 1; index >= 0;) {
    const half = halvesOf(steps[index]).find((step) => fails(steps.with(index, step)));
    if (half) steps = steps.with(index, half);
    else index--;
  }
  return steps;
}

/** `fails` may say no to everything once it has had enough, which ends the search. */
export const shrink = (steps: readonly string[], fails: Fails): readonly string[] =>
  dropSteps(narrowSteps(dropSteps(steps, fails), fails), fails);

// A probe tests one part of the kernel at its interface, where a whole run could not tell right from wrong.
// It is a module whose default export takes a Bench. Alone, it drives the part itself. Beside a `run`, it is called
// before the kernel boots, and watches the calls that the run makes.

export interface Bench {
  /** The words after the probe's name. */
  readonly args: readonly string[];
  /** A whole number from 0 to `bound - 1`, fixed by the test's seed. */
  random(bound: number): number;
  /** Fails the test, whether or not the kernel catches what this throws. */
  fail(message: string): never;
  /** Leaves the kernel's work so far, such as the making of a large example, out of the counter `work`. */
  startCounting(): void;
  /** Has `check` called when the run has ended. */
  atEnd(check: () => void): void;
}

type Method = (...args: never[]) => unknown;
type MethodOf<Part, Name extends keyof Part> = Extract<Part[Name], Method>;

/** Puts `watcher` round a method of a class that students do not edit. It must `proceed`, and return the result. */
export function watch<Part, Name extends keyof Part>(
  { prototype }: { prototype: Part },
  name: Name,
  watcher: (
    part: Part,
    proceed: () => ReturnType<MethodOf<Part, Name>>,
    ...args: Parameters<MethodOf<Part, Name>>
  ) => ReturnType<MethodOf<Part, Name>>,
): void {
  const method = prototype[name] as MethodOf<Part, Name>;
  function value(this: Part, ...args: Parameters<typeof method>): unknown {
    return watcher(this, () => Reflect.apply(method, this, args), ...args);
  }
  Object.defineProperty(prototype, name, { value, writable: false, configurable: false });
}

const STEPS_TOLD = 8;

/** What a probe has done, so that a failure can be told with the calls that led to it. */
export class Story {
  private readonly steps: string[] = [];

  constructor(private readonly bench: Bench) {}

  note(step: string): void {
    this.steps.push(step);
  }

  /** `problem` is a function, as most checks pass and need no words. */
  require(holds: boolean, problem: () => string): void {
    if (holds) return;
    const untold = this.steps.length - STEPS_TOLD;
    const steps = [...(untold > 0 ? [`(${untold} earlier calls)`] : []), ...this.steps.slice(-STEPS_TOLD)];
    this.bench.fail(
      [problem(), 'These calls came before the failure:', ...steps.map((step) => `  ${step}`)].join('\n'),
    );
  }
}

export const pickFrom = <Item>(bench: Bench, items: readonly Item[]): Item => items[bench.random(items.length)];
export const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

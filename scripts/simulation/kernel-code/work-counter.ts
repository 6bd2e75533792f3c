// Counts the work of metered code. The sandbox, `--kernel` and policy files each say what happens at the limit.

/** Metered code passes one of these to `step` where the place matters. */
export const PLACES = { loopInGenerator: 1, startOfAsyncGenerator: 2 } as const;

const NO_ASYNC = 'an `async` generator yields only outside the simulation, so its task would never continue';

export abstract class WorkCounter {
  /** Calls and turns of loops. */
  steps = 0;
  /** The first thing that went wrong. The counted code cannot get rid of it by catching an error. */
  protected failure: { readonly error: unknown } | undefined;

  constructor(protected limit: number) {}

  /** Is called at each step beyond the limit, and at each step after a failure. */
  protected abstract stop(place: number | undefined): void;
  /** Is told that a built-in method went through this many items. */
  protected abstract addItems(count: number): void;

  /** What metered code calls. */
  readonly helpers = {
    step: Object.freeze((place?: number): void => {
      if (place === PLACES.startOfAsyncGenerator) this.failure ??= { error: this.errorOf(NO_ASYNC) };
      if (++this.steps > this.limit || this.failure) this.stop(place);
    }),
    items: Object.freeze((collection: { length?: unknown; size?: unknown } | undefined): unknown => {
      const count = typeof collection === 'object' && (collection?.length ?? collection?.size);
      if (typeof count === 'number' && count > 0) this.addItems(count);
      return collection;
    }),
  };

  protected errorOf(message: string): Error {
    return new Error(message);
  }

  /** Calls into the counted code, and throws the failure if there has been one. */
  enter<Result>(call: () => Result): Result {
    try {
      const result = call();
      if (!this.failure) return result;
    } catch (error) {
      if (!this.failure) throw error;
    }
    throw this.failure.error;
  }
}

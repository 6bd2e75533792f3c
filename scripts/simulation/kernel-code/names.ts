// The names that compiled code uses beside the student's own.

export const NAMES = {
  /** Is called on entry to each function, and on each turn of a loop. */
  step: '$step',
  /** Is given a collection that a built-in method goes through with no callback, and returns the collection. */
  items: '$items',
  /** The tracer's hooks. Only instrumented code uses them. */
  hooks: '$hooks',
  /** Has a property for each name that the module imports. */
  imports: '$imports',
  /** The loader's functions, such as `require`. */
  runtime: '$runtime',
  /** A function that returns the module's `Linkage`, and a function that reads its exported variables. */
  linkage: '$linkage',
  /** Holds a default export that has no name. */
  default: '$default',
} as const;

/** Those names and the instrumenter's, with any number of dollar signs. */
const RESERVED = new RegExp(`^\\$+(${Object.keys(NAMES).join('|')}|call|name|error|s\\d+)$`);

/** A student's variable with a reserved name gets one more dollar sign. So it can neither hide nor reach ours. */
export const compiledName = (name: string): string => (RESERVED.test(name) ? `$${name}` : name);

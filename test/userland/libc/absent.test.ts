import { expect, test } from 'vitest';
import { compiled } from '../../support/linux.ts';

test("a course's wrapper file compiles, and only reaching what is absent is an error, which says why", () => {
  const calling = (call: string) => () => compiled('test', `#include "wrappers.h"\nint main(void) { ${call}; }`);
  expect(calling('Fork()')).not.toThrow();
  expect(calling('Pthread_create(0, 0)')).toThrow(/pthread_create.*no threads; use fork/);
});

// How long a student waits for a first program: compiling, linking and running it, beside Node doing nothing.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pagelab, sideBySide, timed, type Figure, type Timed } from './measure.ts';

const HELLO = '#include <stdio.h>\n\nint main(void) {\n  printf("hello, %d\\n", 42);\n  return 0;\n}\n';

export default function* startup(scratch: string): Iterable<Figure> {
  const source = join(scratch, 'hello.c');
  writeFileSync(source, HELLO);
  const hello = (): Timed => {
    const run = pagelab(['run', source]);
    if (run.stdout !== 'hello, 42\n') throw new Error(`hello.c printed ${JSON.stringify(run.stdout)}`);
    return run;
  };
  const times = sideBySide(hello, () => timed(process.execPath, ['-e', '0']), { pairs: 11, sameOutput: false });
  yield { name: 'pagelab run hello.c', peer: 'node -e 0', ...times, target: 4 };
}

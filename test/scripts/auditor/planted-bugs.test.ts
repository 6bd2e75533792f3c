// The bugs that random workloads show.

import { test } from 'vitest';
import { PLANTED_BUGS } from '../../support/planted-bugs.ts';
import { expectCaught } from './catching.ts';

const bugs = PLANTED_BUGS.filter((bug) => !bug[5]?.program);

test.each(bugs)('"%s" is caught as %s, silent or not', expectCaught);

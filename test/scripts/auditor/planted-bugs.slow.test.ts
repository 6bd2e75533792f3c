import { test } from 'vitest';
import { PLANTED_BUGS } from '../../support/planted-bugs.ts';
import { expectCaught } from './catching.ts';

test.each(PLANTED_BUGS)('"%s" is caught as %s, silent or not', expectCaught);

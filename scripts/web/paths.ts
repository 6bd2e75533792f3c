import { SHIPPED } from '../cc/sources.ts';

/** A bundled program is `demo.c` in the page, whatever its line table calls it. */
export const pathInPage = (name: string): string => name.replace(`${SHIPPED}/userland/programs/`, '');

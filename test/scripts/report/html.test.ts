import { expect, test } from 'vitest';
import { pageWith } from '../../../scripts/report/html.ts';

test('a script that mentions an HTML comment does not open one, and still means the same', () => {
  const script = `['<!--<script>', /^<!--.*/.test('<!' + '--')]`;
  const page = pageWith({ script, style: '' }, {});
  expect(page).not.toContain('<!--');
  expect((0, eval)(/<script>(.*)<\/script>/.exec(page)[1])).toEqual(['<!--<script>', true]);
});

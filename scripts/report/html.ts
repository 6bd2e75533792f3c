// Wraps data, a script and a style in one page that needs no server and no network.

export interface Assets {
  readonly script: string;
  readonly style: string;
}

/** After those four characters, a browser may miss the end of the script. They occur only in strings and patterns. */
const withoutCommentOpeners = (script: string): string => script.replace(/<!-{2}/g, '<!\\x2d-');

/**
 * Users' text is all in `data`, which the script shows as text. With `<` escaped, none of it can end its element.
 * `scripts` are further sources that the page may run code from.
 */
export function pageWith({ script, style }: Assets, data: object, { scripts = '', head = '' } = {}): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline' ${scripts}; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,">
${head}<title>pagelab</title>
<style>${style}</style>
<body>
<noscript>This page needs JavaScript.</noscript>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${withoutCommentOpeners(script)}</script>
</body>
</html>
`;
}

// A command for the user to paste into their shell.

function quoted(word: string): string {
  if (/^[\w@+=:,./-]+$/.test(word)) return word;
  return `'${word.replaceAll("'", process.platform === 'win32' ? "''" : "'\\''")}'`;
}

export const commandLine = (words: readonly string[]): string => words.map(quoted).join(' ');

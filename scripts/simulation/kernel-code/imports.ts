/** The path of the module that `from` means by `specifier`. Undefined for a package. */
export function resolveImport(from: string, specifier: string): string | undefined {
  if (!specifier.startsWith('.')) return undefined;
  const names = from.split('/').slice(0, -1);
  for (const name of specifier.split('/')) {
    if (name === '..' && names.pop() === undefined) return undefined;
    if (!['..', '.', ''].includes(name)) names.push(name);
  }
  return names.join('/').replace(/(\.[jt]s)?$/, '.ts');
}

export const IMPORT_RULE = 'a kernel may import only its own files and machine/hardware.ts';

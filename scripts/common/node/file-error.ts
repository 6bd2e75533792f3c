import { messageOf, UserError } from '../user-error.ts';

const FILE_PROBLEMS: Record<string, string> = {
  ENOENT: 'no such file or folder',
  ENOTDIR: 'a part of the path is not a folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission denied',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  ENAMETOOLONG: 'the name is too long',
};

/** Puts a failed file operation into words: "cannot read a.c: no such file or folder". */
export function fileError(verb: string, path: string, error: unknown): UserError {
  const cause = FILE_PROBLEMS[(error as NodeJS.ErrnoException).code ?? ''] ?? messageOf(error);
  return new UserError(`cannot ${verb} ${path}: ${cause}`);
}

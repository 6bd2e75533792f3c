// Linux's error numbers, and the exception that carries one back to the system-call dispatcher.

export const ERRNO = {
  EPERM: 1,
  ENOENT: 2,
  ESRCH: 3,
  EIO: 5,
  E2BIG: 7,
  ENOEXEC: 8,
  EBADF: 9,
  ECHILD: 10,
  EAGAIN: 11,
  ENOMEM: 12,
  EACCES: 13,
  EFAULT: 14,
  EEXIST: 17,
  ENODEV: 19,
  ENOTDIR: 20,
  EINVAL: 22,
  EMFILE: 24,
  ENOTTY: 25,
  ENOSPC: 28,
  ESPIPE: 29,
  ENAMETOOLONG: 36,
  ENOSYS: 38,
} as const;

/** Not an Error: a failed call is routine, and has no use for a stack trace. */
export class SystemError {
  constructor(
    readonly code: keyof typeof ERRNO,
    readonly detail: string = code,
  ) {}
}

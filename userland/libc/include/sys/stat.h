// A file's type and size. The file store keeps no owners, permissions or times.
#ifndef _SYS_STAT_H
#define _SYS_STAT_H

#include <internal/absent.h>
#include <sys/types.h>

#define S_IFMT 0170000
#define S_IFIFO 0010000
#define S_IFCHR 0020000
#define S_IFDIR 0040000
#define S_IFREG 0100000
#define S_ISFIFO(mode) (((mode) & S_IFMT) == S_IFIFO)
#define S_ISCHR(mode) (((mode) & S_IFMT) == S_IFCHR)
#define S_ISDIR(mode) (((mode) & S_IFMT) == S_IFDIR)
#define S_ISREG(mode) (((mode) & S_IFMT) == S_IFREG)

#define S_IRWXU 0700
#define S_IRUSR 0400
#define S_IWUSR 0200
#define S_IXUSR 0100
#define S_IRWXG 070
#define S_IRGRP 040
#define S_IWGRP 020
#define S_IXGRP 010
#define S_IRWXO 07
#define S_IROTH 04
#define S_IWOTH 02
#define S_IXOTH 01

struct stat {
    mode_t st_mode;
    off_t st_size;
    long st_blksize;
    ino_t st_ino;
};

int stat(const char *path, struct stat *result);
int fstat(int fd, struct stat *result);
int lstat(const char *path, struct stat *result);
mode_t umask(mode_t mask);

int mkdir(const char *path, mode_t mode) __NO_FOLDERS;
int chmod(const char *path, mode_t mode) __NO_FOLDERS;

#endif

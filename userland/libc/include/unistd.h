// POSIX's calls for descriptors, processes and the heap.
#ifndef _UNISTD_H
#define _UNISTD_H

#include <getopt.h>
#include <internal/absent.h>
#include <stdint.h>
#include <sys/types.h>

#define STDIN_FILENO 0
#define STDOUT_FILENO 1
#define STDERR_FILENO 2
#define SEEK_SET 0
#define SEEK_CUR 1
#define SEEK_END 2
#define F_OK 0
#define X_OK 1
#define W_OK 2
#define R_OK 4
#define _SC_CLK_TCK 2
#define _SC_OPEN_MAX 4
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
#define _SC_NPROCESSORS_CONF 83
#define _SC_NPROCESSORS_ONLN 84
#define _SC_PHYS_PAGES 85
#define _SC_AVPHYS_PAGES 86

extern char **environ;

ssize_t read(int fd, void *bytes, size_t size);
ssize_t write(int fd, const void *bytes, size_t size);
ssize_t pread(int fd, void *bytes, size_t size, off_t offset);
ssize_t pwrite(int fd, const void *bytes, size_t size, off_t offset);
off_t lseek(int fd, off_t offset, int whence);
int close(int fd);
int dup(int fd);
int dup2(int fd, int copy);
int pipe(int fds[2]);
int pipe2(int fds[2], int flags);
int isatty(int fd);
int ftruncate(int fd, off_t size);
int truncate(const char *path, off_t size);
int fsync(int fd);
int fdatasync(int fd);
void sync(void);
int unlink(const char *path);
int access(const char *path, int mode);

int chdir(const char *path) __NO_FOLDERS;
char *getcwd(char *path, size_t size) __NO_FOLDERS;
int rmdir(const char *path) __NO_FOLDERS;
ssize_t readlink(const char *path, char *target, size_t size) __NO_FOLDERS;

pid_t fork(void);
pid_t vfork(void);
pid_t getpid(void);
pid_t getppid(void);
pid_t gettid(void);
pid_t getpgrp(void);
pid_t getpgid(pid_t pid);
int setpgid(pid_t pid, pid_t group);
// There is one user, root.
uid_t getuid(void);
uid_t geteuid(void);
gid_t getgid(void);
gid_t getegid(void);
int nice(int increase);
_Noreturn void _exit(int status);

int execve(const char *path, char *const argv[], char *const envp[]);
int execv(const char *path, char *const argv[]);
int execvp(const char *name, char *const argv[]);
int execl(const char *path, const char *first, ...);
int execle(const char *path, const char *first, ...);
int execlp(const char *name, const char *first, ...);

unsigned sleep(unsigned seconds);
int usleep(useconds_t microseconds);
int pause(void);
unsigned alarm(unsigned seconds);
useconds_t ualarm(useconds_t microseconds, useconds_t interval);

int brk(void *end);
void *sbrk(intptr_t increase);
int getpagesize(void);
long sysconf(int name);

// Makes any call of <sys/syscall.h>. On failure it sets errno and returns -1.
long syscall(long number, ...);

#endif

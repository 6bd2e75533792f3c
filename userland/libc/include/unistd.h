// POSIX's calls for descriptors, processes and the heap.
#ifndef _UNISTD_H
#define _UNISTD_H

#include <getopt.h>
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
#define _SC_PAGESIZE 30
#define _SC_PAGE_SIZE _SC_PAGESIZE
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
int isatty(int fd);
int ftruncate(int fd, off_t size);
int unlink(const char *path);
int access(const char *path, int mode);

pid_t fork(void);
pid_t vfork(void);
pid_t getpid(void);
pid_t getppid(void);
pid_t gettid(void);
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

int brk(void *end);
void *sbrk(intptr_t increase);
int getpagesize(void);
long sysconf(int name);

// Makes any call of <sys/syscall.h>. On failure it sets errno and returns -1.
long syscall(long number, ...);

#endif

// What the programs in this folder share. NAME.expected is what NAME.c prints on Linux 6.18.
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <sched.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/time.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#define PAGE 4096
#define RW (PROT_READ | PROT_WRITE)
#define ANON (MAP_PRIVATE | MAP_ANONYMOUS)
#define SHOW(what, call) printf("%s: %s\n", what, (long)(call) == -1 ? strerror(errno) : "ok")
#define VALUE(what, value) printf("%s: %ld\n", what, (long)(value))

// Runs the statements in a child, and says how it ended.
#define IN_CHILD(what, ...)                          \
    do {                                             \
        fflush(stdout);                              \
        pid_t child = fork();                        \
        if (child == 0) {                            \
            __VA_ARGS__;                             \
            exit(0);                                 \
        }                                            \
        show_ending(what, child);                    \
    } while (0)

static inline void show_ending(const char *what, pid_t child) {
    int status;
    waitpid(child, &status, 0);
    printf("%s: %s %d\n", what, WIFSIGNALED(status) ? "signal" : "exit", WIFSIGNALED(status) ? WTERMSIG(status) : WEXITSTATUS(status));
}

static inline char *pages(int count, int rights, int sharing) { return mmap(0, count * PAGE, rights, sharing | MAP_ANONYMOUS, -1, 0); }

static inline int scratch_file(void) {
    int fd = open("scratch", O_RDWR | O_CREAT | O_TRUNC, 0600);
    unlink("scratch");
    return fd;
}

static inline void handle(int number, void (*handler)(int, siginfo_t *, void *), int flags) {
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags};
    sigaction(number, &action, 0);
}

static inline void mask(int how, int number) {
    sigset_t set;
    sigemptyset(&set), sigaddset(&set, number), sigprocmask(how, &set, 0);
}

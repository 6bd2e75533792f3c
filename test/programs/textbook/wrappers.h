// As a course hands out: it includes everything, and wraps much that no program here calls.
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <assert.h>
#include <ctype.h>
#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <math.h>
#include <netdb.h>
#include <netinet/in.h>
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/types.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#define PAGE 4096
#define READ_WRITE (PROT_READ | PROT_WRITE)

void die(const char *what) { perror(what), exit(1); }

void Pthread_create(pthread_t *thread, void *(*body)(void *)) { if (pthread_create(thread, NULL, body, NULL)) die("thread"); }
struct dirent *First_entry(const char *path) { return readdir(opendir(path)); }
int Accept(int fd, struct sockaddr_in *from, socklen_t *size) { return accept(fd, (struct sockaddr *)from, size); }
int Select(int count, fd_set *readers) { return select(count, readers, NULL, NULL, NULL); }

pid_t Fork(void) {
    fflush(stdout);
    pid_t pid = fork();
    if (pid < 0) die("fork");
    return pid;
}

void *Mmap(void *at, size_t size, int rights, int flags, int fd) {
    void *memory = mmap(at, size, rights, flags | (fd < 0 ? MAP_ANONYMOUS : 0), fd, 0);
    if (memory == MAP_FAILED) die("mmap");
    return memory;
}

void Handle(int number, void (*handler)(int, siginfo_t *, void *), int flags) {
    struct sigaction action = {.sa_sigaction = handler, .sa_flags = SA_SIGINFO | flags};
    sigemptyset(&action.sa_mask);
    if (sigaction(number, &action, NULL) < 0) die("sigaction");
}

double Seconds(void) {
    struct timeval now;
    gettimeofday(&now, NULL);
    return (double)now.tv_sec + (double)now.tv_usec / 1e6;
}

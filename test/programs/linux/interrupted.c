// What a signal does to a call that waits, and the signals that the kernel itself sends.
#include "common.h"

static int ends[2];
static volatile int calls;
static siginfo_t last;

static void note(int number, siginfo_t *info, void *context) { calls++, last = *info; }
static void feed(int number, siginfo_t *info, void *context) { write(ends[1], "x", 1); }

static void soon(void (*handler)(int, siginfo_t *, void *), int flags) { handle(SIGALRM, handler, flags), ualarm(100000, 0); }

static pid_t sleeper(int microseconds) {
    fflush(stdout);
    pid_t child = fork();
    if (child == 0) _exit(usleep(microseconds) == 0 ? 7 : 8);
    return child;
}

int main(void) {
    static char large[100000];
    char byte;
    pipe(ends);
    soon(note, 0), SHOW("read", read(ends[0], &byte, 1));
    soon(feed, SA_RESTART), VALUE("restarted read", read(ends[0], &byte, 1));
    soon(note, SA_RESTART), VALUE("write to a pipe that fills", write(ends[1], large, sizeof large));
    soon(note, 0), SHOW("write to a full pipe", write(ends[1], large, 1));
    soon(note, SA_RESTART), SHOW("pause", pause());
    struct timespec length = {5, 500000000};
    soon(note, SA_RESTART), SHOW("nanosleep", nanosleep(&length, &length));
    VALUE("some seconds left", length.tv_sec > 0 && length.tv_sec <= 5);
    alarm(100), VALUE("the last alarm", alarm(0) > 90), VALUE("and now", alarm(0));
    IN_CHILD("an alarm with no handler", signal(SIGALRM, SIG_DFL); ualarm(1000, 0); for (;;) pause());

    sigset_t none, now;
    sigemptyset(&none), mask(SIG_BLOCK, SIGALRM), ualarm(5000, 5000);
    for (calls = 0; calls < 3;) sigsuspend(&none);
    ualarm(0, 0), signal(SIGALRM, SIG_IGN), sigprocmask(SIG_SETMASK, &none, &now);
    VALUE("blocked again after sigsuspend", sigismember(&now, SIGALRM));

    pid_t child = sleeper(600000);
    soon(note, 0), SHOW("wait", wait(0));
    handle(SIGCHLD, note, 0), VALUE("wait, with SIGCHLD handled", wait(0) == child);
    printf("code %d, status %d, the child %d\n", last.si_code, last.si_status, last.si_pid == child);

    signal(SIGCHLD, SIG_DFL), child = sleeper(200000), usleep(10000);
    kill(child, SIGSTOP), waitpid(child, 0, WUNTRACED), kill(child, SIGCONT);
    show_ending("a sleep that was stopped", child);
    child = sleeper(9000000), kill(child, SIGSTOP), waitpid(child, 0, WUNTRACED), kill(child, SIGTERM), usleep(10000);
    VALUE("ended while stopped", waitpid(child, 0, WNOHANG));
    kill(child, SIGCONT), show_ending("once continued", child);
    child = sleeper(9000000), setpgid(child, child), killpg(child, SIGINT), show_ending("a group", child);
    signal(SIGCHLD, SIG_IGN), sleeper(1000), SHOW("wait, with SIGCHLD ignored", wait(0));

    close(ends[0]), handle(SIGPIPE, note, 0);
    SHOW("write with no reader", write(ends[1], "x", 1)), VALUE("signal", last.si_signo);
}

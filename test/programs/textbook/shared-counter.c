// Parent and child share a counter through /dev/zero, and take turns by signals.
#include "wrappers.h"

static volatile sig_atomic_t my_turn;
static void take_turn(int number) { my_turn = 1; }

int main(void) {
    int zero = open("/dev/zero", O_RDWR);
    long *counter = Mmap(NULL, sizeof *counter, READ_WRITE, MAP_SHARED, zero);
    close(zero);
    sigset_t turn, none;
    sigemptyset(&none), sigemptyset(&turn), sigaddset(&turn, SIGUSR1);
    sigprocmask(SIG_BLOCK, &turn, NULL);
    signal(SIGUSR1, take_turn);
    pid_t child = Fork();
    my_turn = child != 0;
    for (int round = 0; round < 3; round++) {
        while (!my_turn) sigsuspend(&none);
        my_turn = 0;
        printf("%s sees %ld\n", child ? "parent" : "child", (*counter)++);
        fflush(stdout);
        kill(child ? child : getppid(), SIGUSR1);
    }
    if (child) wait(NULL);
}

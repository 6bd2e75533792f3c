// A stopped process takes nothing from the pipe on which it was waiting.
#include "common.h"

int main(void) {
    int ends[2], status;
    char bytes[2];
    pipe(ends);
    int child = fork();
    if (child == 0) _exit(read(ends[0], bytes, 1));
    usleep(100000);
    kill(child, SIGSTOP);
    waitpid(child, &status, WUNTRACED);
    write(ends[1], "ab", 2);
    usleep(100000);
    printf("left in the pipe: %d\n", (int)read(ends[0], bytes, 2));
    kill(child, SIGKILL);
}

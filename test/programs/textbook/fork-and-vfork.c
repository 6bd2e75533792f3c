// A child changes a variable at the same address: its own after fork, and its parent's after vfork.
#include "wrappers.h"

int global = 6;

int main(void) {
    volatile int local = 88;
    if (Fork() == 0) {
        global++, local++;
        printf("child:  %p holds %d, %d\n", (void *)&global, global, local);
        exit(0);
    }
    wait(NULL);
    printf("parent: %p holds %d, %d\n", (void *)&global, global, local);
    if (vfork() == 0) {
        global++, local++;
        _exit(0);
    }
    printf("after vfork: %d, %d\n", global, local);
}

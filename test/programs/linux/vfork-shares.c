// The parent of a vfork waits for the child, and shares its memory.
#include "common.h"

int main(void) {
    static volatile int seen;
    if (vfork() == 0) seen = 1, _exit(0);
    printf("seen: %d\n", seen);
}

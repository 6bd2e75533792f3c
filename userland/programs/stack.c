// stack [depth]: recurses with about a page of local variables in each call.
//
// Watch for: Each call causes one zero-fill fault, and the returns cause none. At a depth of 3000 the stack passes its
// limit of 8 MiB, and the kernel kills the process. Try `pagelab run stack 100`.

#include <stdio.h>
#include <stdlib.h>

static int descend(int depth) {
    volatile int locals[1020];
    locals[0] = depth;
    int below = depth > 1 ? descend(depth - 1) : 0;
    return below + locals[0];
}

int main(int argc, char **argv) {
    int depth = argc > 1 ? atoi(argv[1]) : 100;
    printf("%d calls deep: sum %d\n", depth, descend(depth));
    return 0;
}

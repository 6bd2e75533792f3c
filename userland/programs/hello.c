// hello: the smallest program worth running.
//
// Watch for: even this faults a few times, as its code, data and stack come in on demand.
// Try `pagelab run hello`.

#include <stdio.h>

int main(void) {
    printf("hello, world\n");
    return 0;
}

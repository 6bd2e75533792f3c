// hello: the smallest program worth running.
//
// Watch for: Even this program faults a few times, because its code, data and stack come into memory on demand. Try
// `pagelab run hello`.

#include <stdio.h>

int main(void) {
    printf("hello, world\n");
    return 0;
}

// Where code, heap and stack lie.
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char *argv[]) {
    int local = 3;
    void *heap = malloc(100e6);
    printf("code  at %p\nheap  at %p\nstack at %p\n", (void *)main, heap, (void *)&local);
    printf("in that order: %s\n", (void *)main < heap && heap < (void *)&local ? "yes" : "no");
    return 0;
}

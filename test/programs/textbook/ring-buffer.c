// A ring that needs no wrapping, as its page is mapped twice in a row; and an array that grows without being copied.
#include "wrappers.h"

int main(void) {
    int fd = memfd_create("ring", 0);
    ftruncate(fd, PAGE);
    char *ring = Mmap(NULL, 2 * PAGE, PROT_NONE, MAP_PRIVATE, -1);
    for (int half = 0; half < 2; half++) Mmap(ring + half * PAGE, PAGE, READ_WRITE, MAP_SHARED | MAP_FIXED, fd);
    strcpy(ring + PAGE - 7, "across the seam");
    printf("the ring starts with '%s'\n", ring);

    size_t size = PAGE;
    int *numbers = Mmap(NULL, size, READ_WRITE, MAP_PRIVATE, -1), sum = 0;
    for (int i = 0; i < 20000; i++) {
        if (i * sizeof(int) == size) numbers = mremap(numbers, size, 2 * size, MREMAP_MAYMOVE), size *= 2;
        numbers[i] = i;
    }
    for (int i = 0; i < 20000; i++) sum += numbers[i];
    printf("%zu bytes at %p, sum %d\n", size, (void *)numbers, sum);
}

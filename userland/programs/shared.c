// shared: a producer passes numbers to a consumer through a ring in shared memory.
//
// Watch for: Both processes map the same frames, so no page of the ring is copied. An eviction unmaps the page from
// both processes. Try `pagelab run --frames 8 shared`.

#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SLOTS = 8000, ITEMS = 40000 };

// Each counter has one writer, so there is no need of a lock.
struct ring {
    unsigned produced, consumed;
    unsigned slots[SLOTS];
};

int main(void) {
    volatile struct ring *ring = mmap(NULL, sizeof *ring, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (ring == MAP_FAILED) return perror("mmap"), 1;

    if (fork() == 0) {
        for (unsigned item = 0; item < ITEMS; item++) {
            while (ring->produced - ring->consumed == SLOTS) usleep(1000);
            ring->slots[item % SLOTS] = item;
            ring->produced++;
        }
        return 0;
    }
    unsigned sum = 0;
    for (unsigned item = 0; item < ITEMS; item++) {
        while (ring->consumed == ring->produced) usleep(1000);
        sum += ring->slots[item % SLOTS];
        ring->consumed++;
    }
    wait(NULL);
    printf("consumed %d items: sum %u\n", ITEMS, sum);
    return 0;
}

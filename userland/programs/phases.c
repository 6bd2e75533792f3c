// phases [phases]: works at random in one set of pages, then moves on to a set of another size.
//
// Watch for: Each phase begins with a burst of faults, and makes a band in the report's picture of the pages touched.
// In too little memory, three copies thrash unless load control swaps some out. Try
// `pagelab run --frames 40 --report run.html phases`.

#include <stdio.h>
#include <stdlib.h>

enum { PAGES = 96, TOUCHES = 40000 };
static _Alignas(4096) unsigned pages[PAGES][1024];
static const struct { int first, count; } sets[] = {{0, 8}, {16, 32}, {56, 16}, {72, 24}};

int main(int argc, char **argv) {
    int phases = argc > 1 ? atoi(argv[1]) : 4;
    unsigned random = 1, sum = 0;
    for (int phase = 0; phase < phases; phase++) {
        int first = sets[phase % 4].first, count = sets[phase % 4].count;
        for (int touch = 0; touch < TOUCHES; touch++) {
            random = random * 1664525 + 1013904223;
            sum += ++pages[first + (random >> 16) % count][0];
        }
    }
    printf("%d phases: sum %u\n", phases, sum);
    return 0;
}

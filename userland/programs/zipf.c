// zipf [touches]: touches 128 pages at random, the nth of them with a chance in proportion to 1/n.
//
// Watch for: A few pages are used very often, so a policy that counts uses has fewer faults than one that does not. Try
// `pagelab run --frames 24 --policy fifo zipf` and `pagelab run --frames 24 --policy lfu zipf`.

#include <stdio.h>
#include <stdlib.h>

enum { PAGES = 128 };
static _Alignas(4096) unsigned pages[PAGES][1024];
static unsigned weights[PAGES];

int main(int argc, char **argv) {
    int touches = argc > 1 ? atoi(argv[1]) : 10000;
    unsigned total = 0;
    for (int page = 0; page < PAGES; page++) total += weights[page] = 100000 / (page + 1);

    for (int touch = 0; touch < touches; touch++) {
        unsigned ticket = rand() % total;
        int page = 0;
        while (ticket >= weights[page]) ticket -= weights[page++];
        pages[page][0]++;
    }
    printf("touches of the first, second and tenth page: %u, %u, %u\n", pages[0][0], pages[1][0], pages[9][0]);
    return 0;
}

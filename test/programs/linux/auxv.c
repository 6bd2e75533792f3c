// The auxiliary vector has what C libraries read at start-up.
#include "common.h"

int main(int argc, char **argv) {
    char **end = argv + argc + 1;
    while (*end) end++;
    unsigned long have = 0;
    for (unsigned long *pair = (unsigned long *)(end + 1); pair[0]; pair += 2) have |= pair[0] < 32 ? 1UL << pair[0] : 0;
    printf("PHDR %lu PHNUM %lu PAGESZ %lu RANDOM %lu\n", have >> 3 & 1, have >> 5 & 1, have >> 6 & 1, have >> 25 & 1);
}

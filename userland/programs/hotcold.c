// hotcold [mixed|grouped] [rounds]: calls 16 small, hot functions again and again. 16 large, cold ones never run.
//
// Watch for: When each hot function lies beside a cold one, the hot code covers 16 pages, and in 12 frames most calls
// fault. When the hot functions lie together, the same work needs one or two pages. Linkers group hot code for this
// reason. Try `pagelab run --frames 12 hotcold mixed` and `pagelab run --frames 12 hotcold grouped`.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// Functions that name the same section are placed together. The program holds both layouts, and runs one of them.
#define IN(place) __attribute__((section(".text." #place), noinline, used))
#define HOT(layout, n, place) IN(place) static unsigned layout##n(unsigned x) { return x * 33 + n; }
// A page of instructions that do nothing stands for code that is seldom needed, such as the handling of errors.
#define COLD(layout, n, place) IN(place) static void layout##_cold##n(void) { __asm__ volatile(".fill 1024, 4, 0x13"); }

#define MIXED(n) HOT(mixed, n, mixed##n) COLD(mixed, n, mixed##n)
#define GROUPED(n) HOT(grouped, n, hot) COLD(grouped, n, cold)
#define SIXTEEN(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14) X(15)
SIXTEEN(MIXED)
SIXTEEN(GROUPED)

#define BOTH(n) {mixed##n, grouped##n},
static unsigned (*const hot[16][2])(unsigned) = {SIXTEEN(BOTH)};

int main(int argc, char **argv) {
    int is_grouped = argc > 1 && strcmp(argv[1], "grouped") == 0, rounds = argc > 2 ? atoi(argv[2]) : 50;
    unsigned sum = 0;
    for (int round = 0; round < rounds; round++)
        for (int n = 0; n < 16; n++) sum = hot[n][is_grouped](sum);
    printf("sum %u\n", sum);
    return 0;
}

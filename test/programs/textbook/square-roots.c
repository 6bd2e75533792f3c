// A huge table of square roots, of which a SIGSEGV handler keeps one page in memory.
#include "wrappers.h"

enum { ROOTS = 1 << 27 };
static double *roots;
static volatile int faults;

static void fill_page(int number, siginfo_t *info, void *context) {
    static double *last;
    double *page = (double *)((uintptr_t)info->si_addr & -PAGE);
    if (info->si_code != SEGV_MAPERR || page < roots || page >= roots + ROOTS) abort();
    if (last) munmap(last, PAGE);
    last = Mmap(page, PAGE, READ_WRITE, MAP_PRIVATE | MAP_FIXED, -1);
    for (size_t i = 0; i < PAGE / sizeof(double); i++) page[i] = sqrt((double)(page - roots + i));
    faults++;
}

int main(void) {
    roots = Mmap(NULL, ROOTS * sizeof(double), PROT_NONE, MAP_PRIVATE, -1);
    munmap(roots, ROOTS * sizeof(double));
    struct rlimit limit = {1 << 25, 1 << 25};
    if (setrlimit(RLIMIT_AS, &limit) < 0) die("setrlimit");
    Handle(SIGSEGV, fill_page, 0);

    double sum = 0;
    for (unsigned i = 0, place = 1; i < 60; i++) {
        place = i % 2 ? place + 1 : (place * 1103515245 + 12345) % (ROOTS - 1);
        if (roots[place] != sqrt(place)) return puts("wrong root"), 1;
        sum += roots[place];
    }
    printf("sum %.6f after %d faults\n", sum, faults);
}

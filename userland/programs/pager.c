// pager [frames]: pages a 32-page array through a few frames by itself, with a SIGSEGV handler and a file for its swap.
//
// Watch for: The handler does what a kernel does. It evicts the oldest page, and saves the page only if it is dirty. It
// keeps a page read-only to learn of the first write. When the handler returns, the instruction starts again. Try
// `pagelab run pager 4`.

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, PAGES = 32, NUMBERS = PAGES * PAGE / sizeof(int) };

static char *area;
static int swap, frames;
static enum { ABSENT, CLEAN, DIRTY } states[PAGES];
// The pages in memory are a queue, in a ring of `frames` places.
static int queue[PAGES];
static volatile int page_ins, write_backs;

static void evict(int page) {
    if (states[page] == DIRTY) pwrite(swap, area + page * PAGE, PAGE, page * PAGE), write_backs++;
    // A fresh mapping gives the frame back to the kernel.
    mmap(area + page * PAGE, PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
    states[page] = ABSENT;
}

static void on_fault(int number, siginfo_t *info, void *context) {
    (void)context;
    size_t page = ((size_t)info->si_addr - (size_t)area) / PAGE;
    if (page >= PAGES) {
        // A real mistake, so let it happen again with no handler.
        signal(number, SIG_DFL);
        return;
    }
    char *start = area + page * PAGE;
    mprotect(start, PAGE, PROT_READ | PROT_WRITE);
    if (states[page] == CLEAN) {
        states[page] = DIRTY;
        return;
    }
    int *place = &queue[page_ins % frames];
    if (page_ins++ >= frames) evict(*place);
    *place = page;
    pread(swap, start, PAGE, page * PAGE);
    mprotect(start, PAGE, PROT_READ);
    states[page] = CLEAN;
}

int main(int argc, char **argv) {
    frames = argc > 1 ? atoi(argv[1]) : 8;
    if (frames < 1 || frames > PAGES) return fprintf(stderr, "usage: pager [frames, 1 to %d]\n", PAGES), 2;
    FILE *file = tmpfile();
    if (!file) return perror("tmpfile"), 1;
    swap = fileno(file);
    area = mmap(NULL, PAGES * PAGE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    struct sigaction action = {.sa_sigaction = on_fault, .sa_flags = SA_SIGINFO};
    if (sigaction(SIGSEGV, &action, NULL) < 0) return perror("sigaction"), 1;

    volatile int *numbers = (int *)area;
    for (int i = 0; i < NUMBERS; i++) numbers[i] = i;
    printf("after writing: %d pages brought in, %d written back\n", page_ins, write_backs);
    int sum = 0;
    for (int i = 0; i < NUMBERS; i++) sum += numbers[i];
    printf("after reading: %d pages brought in, %d written back; sum %d\n", page_ins, write_backs, sum);
    return 0;
}

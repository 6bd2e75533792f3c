// Writes along four pages, of which the third is read-only.
#include <err.h>
#include <malloc.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

static char *buffer;

static void report(int number, siginfo_t *info, void *context) {
    printf("SIGSEGV at %p, offset %d, %s\n", info->si_addr, (int)((char *)info->si_addr - buffer),
           info->si_code == SEGV_ACCERR ? "forbidden" : "unmapped");
    exit(0);
}

int main(void) {
    struct sigaction action = {.sa_flags = SA_SIGINFO, .sa_sigaction = report};
    int page = sysconf(_SC_PAGE_SIZE);
    if (sigaction(SIGSEGV, &action, NULL) == -1) err(1, "sigaction");
    buffer = memalign(page, 4 * page);
    printf("region at %p\n", buffer);
    if (mprotect(buffer + 2 * page, page, PROT_READ) == -1) err(1, "mprotect");
    for (volatile char *at = buffer;;) *at++ = 'a';
}

// How /proc/self/smaps splits a region between parent and child.
#include "wrappers.h"

static void show(const char *when, char *area) {
    char line[512];
    unsigned long start, end, region = 0;
    FILE *smaps = fopen("/proc/self/smaps", "r");
    puts(when);
    while (fgets(line, sizeof line, smaps)) {
        if (sscanf(line, "%lx-%lx", &start, &end) == 2) region = start;
        const char *wanted[] = {"Size:", "Rss:", "Pss:", "Shared_Dirty:", "Private_Dirty:", "Anonymous:", "Swap:"};
        for (int i = 0; i < 7; i++)
            if (region == (uintptr_t)area && strncmp(line, wanted[i], strlen(wanted[i])) == 0) fputs(line, stdout);
    }
    fclose(smaps);
}

int main(void) {
    char *area = (char *)Mmap(NULL, 22 * PAGE, PROT_NONE, MAP_PRIVATE, -1) + PAGE;
    mprotect(area, 20 * PAGE, READ_WRITE);
    memset(area, 1, 10 * PAGE);
    show("alone", area);
    if (Fork() == 0) {
        memset(area, 2, 4 * PAGE);
        show("in the child", area);
    }
    wait(NULL);
}

// pmap [-x] [pid]: lists the regions of a process, by default its own; -x adds how much of each is in memory and dirty.
//
// Watch for: The size of a region does not tell how much memory the region uses. The first process of a run has the
// number 2. Try `pagelab run --frames 64 hog + pmap -x 2`.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { SIZE, RESIDENT, DIRTY, COLUMNS };

struct region {
    unsigned long long start;
    char mode[6], name[256];
    long kib[COLUMNS];
};

static int extended;
static long totals[COLUMNS];

static FILE *open_about(int pid, const char *name) {
    char path[40];
    sprintf(path, "/proc/%d/%s", pid, name);
    FILE *file = fopen(path, "r");
    if (!file) perror(path), exit(1);
    return file;
}

static void print_command(int pid) {
    FILE *file = open_about(pid, "cmdline");
    printf("%d:  ", pid);
    for (int c, previous = '\0'; (c = fgetc(file)) != EOF; previous = c) {
        if (previous == '\0') putchar(' ');
        if (c != '\0') putchar(c);
    }
    putchar('\n');
    fclose(file);
}

static void print_region(const struct region *region) {
    const long *kib = region->kib;
    const char *slash = strrchr(region->name, '/'), *name = slash ? slash + 1 : region->name;
    if (strcmp(name, "[stack]") == 0) name = "  [ stack ]";
    else if (*name == '\0' || *name == '[') name = "  [ anon ]";
    if (extended) printf("%08llx %7ld %7ld %7ld", region->start, kib[SIZE], kib[RESIDENT], kib[DIRTY]);
    else printf("%08llx %6ldK", region->start, kib[SIZE]);
    printf(" %s %s\n", region->mode, name);
    for (int column = 0; column < COLUMNS; column++) totals[column] += kib[column];
}

int main(int argc, char **argv) {
    extended = argc > 1 && strcmp(argv[1], "-x") == 0;
    int pid = argc > 1 + extended ? atoi(argv[1 + extended]) : getpid();
    if (argc > 2 + extended || pid < 1) return fputs("usage: pmap [-x] [pid]\n", stderr), 2;
    FILE *smaps = open_about(pid, "smaps");
    print_command(pid);
    if (extended) puts("Address   Kbytes     RSS   Dirty Mode  Mapping");

    // Each region has its line of /proc/PID/maps, then lines such as "Rss: 8 kB", and last its flags.
    struct region region;
    for (char line[400], field[32]; fgets(line, sizeof line, smaps);) {
        long kib = 0;
        sscanf(line, "%31s %ld", field, &kib);
        if (!strchr(field, ':')) {
            region = (struct region){0};
            sscanf(line, "%llx-%*x %4s %*s %*s %*s %255[^\n]", &region.start, region.mode, region.name);
            strcpy(region.mode + 3, region.mode[3] == 's' ? "s-" : "--");
        }
        if (strcmp(field, "Size:") == 0) region.kib[SIZE] = kib;
        if (strcmp(field, "Rss:") == 0) region.kib[RESIDENT] = kib;
        if (strcmp(field, "Shared_Dirty:") == 0 || strcmp(field, "Private_Dirty:") == 0) region.kib[DIRTY] += kib;
        if (strcmp(field, "VmFlags:") == 0) print_region(&region);
    }
    if (!extended) printf(" total %8ldK\n", totals[SIZE]);
    else printf("-------- ------- ------- -------\ntotal kB %7ld %7ld %7ld\n", totals[SIZE], totals[RESIDENT], totals[DIRTY]);
    return 0;
}

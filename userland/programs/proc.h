// Reads numbers out of the files of /proc, for free and vmstat.

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// What follows `name` on the line of the file that starts with it.
static const char *proc_line(const char *path, const char *name) {
    static char line[256];
    FILE *file = fopen(path, "r");
    if (!file) perror(path), exit(1);
    size_t length = strlen(name);
    while (fgets(line, sizeof line, file)) {
        if (strncmp(line, name, length) != 0 || (line[length] != ' ' && line[length] != ':')) continue;
        fclose(file);
        return line + length + 1;
    }
    fprintf(stderr, "%s has no %s\n", path, name);
    exit(1);
}

static long proc_number(const char *path, const char *name) { return atol(proc_line(path, name)); }

// In KiB.
static long meminfo(const char *name) { return proc_number("/proc/meminfo", name); }

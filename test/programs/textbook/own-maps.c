// Looks addresses up in /proc/self/maps.
#include "wrappers.h"

static void find(const char *what, const void *address) {
    char line[512];
    FILE *maps = fopen("/proc/self/maps", "r");
    while (fgets(line, sizeof line, maps)) {
        unsigned long start, end, offset, inode;
        char rights[5], path[256] = "";
        assert(sscanf(line, "%lx-%lx %4s %lx %*x:%*x %lu %255[^\n]", &start, &end, rights, &offset, &inode, path) >= 5);
        if ((uintptr_t)address < start || (uintptr_t)address >= end) continue;
        char *slash = strrchr(path, '/');
        printf("%s: %s, %s, '%s'\n", what, rights, inode ? "a file" : "no file", slash ? slash + 1 : path);
    }
    fclose(maps);
}

int main(void) {
    static int global = 1;
    int fd = open("notes", O_RDWR | O_CREAT, 0600);
    char *file = Mmap(NULL, PAGE, PROT_READ, MAP_SHARED, fd);
    find("code", find), find("string", "text"), find("global", &global), find("heap", malloc(1)), find("stack", &fd);
    find("guard", Mmap(NULL, PAGE, PROT_NONE, MAP_PRIVATE, -1));
    find("shared", Mmap(NULL, PAGE, READ_WRITE, MAP_SHARED, -1));
    find("file", file);
    unlink("notes");
    find("file", file);
}

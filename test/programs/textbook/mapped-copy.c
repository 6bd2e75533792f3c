// Copies a file through two mappings, changes it privately and for good, and writes it out from memory.
#include "wrappers.h"

int main(void) {
    int from = open("from", O_RDWR | O_CREAT | O_TRUNC, 0644), to = open("to", O_RDWR | O_CREAT | O_TRUNC, 0644);
    write(from, "Hello, world!\n", 14);
    struct stat about;
    fstat(from, &about);
    ftruncate(to, about.st_size);
    char *source = Mmap(NULL, about.st_size, READ_WRITE, MAP_PRIVATE, from);
    char *copy = Mmap(NULL, about.st_size, READ_WRITE, MAP_SHARED, to);
    source[0] = 'J';
    memcpy(copy, source, about.st_size);
    if (msync(copy, about.st_size, MS_SYNC) < 0 || fsync(to) < 0) die("sync");
    write(STDOUT_FILENO, Mmap(NULL, about.st_size, PROT_READ, MAP_PRIVATE, from), about.st_size);
    write(STDOUT_FILENO, Mmap(NULL, about.st_size, PROT_READ, MAP_PRIVATE, to), about.st_size);
}

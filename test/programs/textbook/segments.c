// Which segment each kind of variable is in, by the linker's own marks.
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

extern char etext, edata, end;
int primes[] = {2, 3, 5, 7};
char buffer[65536];

static void show(const char *what, void *address) {
    char *at = address;
    const char *segment = at < &etext ? "text" : at < &edata ? "data" : at < &end ? "bss" : at < (char *)sbrk(0) ? "heap" : "stack";
    printf("%-14s %p %s\n", what, address, segment);
}

static void descend(int depth, char *above) {
    char here;
    printf("frame %d at %p, %s the last\n", depth, (void *)&here, &here < above ? "below" : "above");
    if (depth < 3) descend(depth + 1, &here);
}

int main(int argc, char **argv) {
    static int key = 9973, count;
    char sized[argc + 10];
    show("function", show), show("global array", primes), show("static", &key), show("zeroed array", buffer);
    show("zeroed static", &count), show("malloc", malloc(1024)), show("local array", sized), show("argv[0]", argv[0]);
    descend(1, sized);
}

// What the child of a vfork leaves to its parent, however it ends; and limits, affinity and the auxiliary vector.
#include "common.h"

static char *volatile made;
static volatile int step;

int main(int argc, char **argv) {
    if (argc > 1) return 9;
    pid_t child = vfork();
    if (child == 0) made = pages(1, RW, MAP_PRIVATE), *made = 5, usleep(1000), execl(argv[0], argv[0], "again", NULL), _exit(1);
    VALUE("the child's mapping", *made), show_ending("exec", child);
    if ((child = vfork()) == 0) step = 1, *(volatile char *)0 = 0;
    VALUE("step", step), show_ending("crash", child);

    int ends[2];
    char byte = 0;
    pipe(ends);
    IN_CHILD("a parent that is killed", if (vfork() == 0) kill(getppid(), SIGKILL), usleep(1000), write(ends[1], made, 1), _exit(0));
    read(ends[0], &byte, 1), VALUE("its child went on", byte);

    struct rlimit limit = {4 << 20, 4 << 20};
    SHOW("RLIMIT_DATA", setrlimit(RLIMIT_DATA, &limit));
    SHOW("private", pages(2000, RW, MAP_PRIVATE)), SHOW("shared", pages(2000, RW, MAP_SHARED)), SHOW("heap", sbrk(8 << 20));
    SHOW("made writable", mprotect(pages(2000, PROT_NONE, MAP_PRIVATE), 2000 * PAGE, RW));
    IN_CHILD("inherited", getrlimit(RLIMIT_DATA, &limit); exit(limit.rlim_cur >> 20));
    limit.rlim_cur++, SHOW("above the hard limit", setrlimit(RLIMIT_DATA, &limit)), SHOW("of what", getrlimit(99, &limit));
    cpu_set_t none;
    CPU_ZERO(&none);
    SHOW("no CPU", sched_setaffinity(0, sizeof none, &none));
    printf("page size %lu, ticks %lu, own path %d\n", getauxval(AT_PAGESZ), getauxval(AT_CLKTCK), !strcmp((char *)getauxval(AT_EXECFN), argv[0]));
}

// alias: maps one page of a file at two addresses, and writes through one while it reads through the other.
//
// Watch for: A virtually indexed cache holds one block twice, so the loads would read stale data. Page colouring cures
// that. Try `pagelab run --cache 32k:index=vipt alias` and `pagelab run --cache 32k:index=vipt --colouring on alias`.

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

int main(void) {
    int fd = open("alias.tmp", O_RDWR | O_CREAT, 0644);
    if (fd < 0 || ftruncate(fd, 4096) < 0) return perror("alias.tmp"), 1;
    unlink("alias.tmp");
    volatile int *one = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    volatile int *other = mmap(NULL, 4096, PROT_READ, MAP_SHARED, fd, 0);

    int sum = 0;
    for (int i = 0; i < 1024; i++) {
        one[i] = i;
        sum += other[i];
    }
    printf("the other mapping sees sum %d\n", sum);
    return 0;
}

// mapfile: writes a file, changes it through a mapping, and reads it back.
//
// Watch for: The calls read and mmap share one page cache. Dirty pages are written back to the file, and not to swap.
// Try `pagelab run --frames 16 mapfile`.

#include <ctype.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <unistd.h>

enum { PAGE = 4096, PAGES = 24 };

int main(void) {
    int fd = open("mapfile.tmp", O_RDWR | O_CREAT | O_TRUNC, 0644);
    if (fd < 0 || ftruncate(fd, PAGES * PAGE) < 0) return perror("mapfile.tmp"), 1;
    unlink("mapfile.tmp");
    for (int page = 0; page < PAGES; page++) {
        char letter = 'a' + page;
        lseek(fd, page * PAGE, SEEK_SET);
        write(fd, &letter, 1);
    }

    char *file = mmap(NULL, PAGES * PAGE, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
    if (file == MAP_FAILED) return perror("mmap"), 1;
    for (int page = 0; page < PAGES; page += 2) file[page * PAGE] = toupper(file[page * PAGE]);

    char letters[PAGES + 1] = "";
    for (int page = 0; page < PAGES; page++) {
        lseek(fd, page * PAGE, SEEK_SET);
        read(fd, &letters[page], 1);
    }
    printf("read sees %s\n", letters);
    return 0;
}

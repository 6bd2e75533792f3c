/* jump SEED: children jump into a page that holds a return instruction, with and without the right to. */
#include "lab.h"

enum { RETURN = 0x00008067 };

static int jump_with(int rights) {
  int pid = start_child();
  if (pid != 0) return wait_for(pid);
  Page *page = new_pages(1, MAP_PRIVATE);
  page->word[0] = RETURN;
  require(mprotect(page, PAGE, rights) == 0, "mprotect");
  ((void (*)(void))page)();
  _exit(0);
}

int main(void) {
  printf("status %d with the right to execute\n", jump_with(PROT_READ | PROT_EXEC));
  printf("status %d without\n", jump_with(PROT_READ | PROT_WRITE));
  return 0;
}

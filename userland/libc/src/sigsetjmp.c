// Jumps that also bring back the mask of blocked signals, as a jump out of a handler needs.
#include <setjmp.h>
#include <signal.h>
#include <stddef.h>

_Static_assert(sizeof(sigset_t) <= sizeof(((struct __jump *)0)->__mask), "a jmp_buf has room for the mask");

struct __jump *__note_mask(sigjmp_buf place, int keeps_mask) {
    place->__keeps_mask = keeps_mask;
    if (keeps_mask) sigprocmask(SIG_BLOCK, NULL, (sigset_t *)place->__mask);
    return place;
}

void siglongjmp(sigjmp_buf place, int value) {
    if (place->__keeps_mask) sigprocmask(SIG_SETMASK, (sigset_t *)place->__mask, NULL);
    longjmp(place, value);
}

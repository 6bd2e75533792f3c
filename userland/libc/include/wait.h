// An older name for <sys/wait.h>.
#include <sys/wait.h>

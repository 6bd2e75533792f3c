// The interrupted registers, as a signal handler sees them.
#include <signal.h>

// What the grader and the sandbox's process both know of that process.

/** With the grader's own, it fits in the 768 MB that Gradescope gives by default. */
export const MEMORY_LIMIT_MIB = 512;
/** Written to standard error once the sandbox works, so that any later trouble is put down to the submission. */
export const STARTED = 'the sandbox has started';
/** The argument of a process that is started ahead of its job. */
export const SPARE = 'spare';
export const OUT_OF_MEMORY = 'out of memory';
/** A heartbeat is a line with the number of messages sent, and the seconds of processor time used since the last. */
export const HEARTBEAT_FD = 3;

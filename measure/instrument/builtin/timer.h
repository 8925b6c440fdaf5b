/* The file through which timeformula and a timed program speak; see timer.c. It has only doubles,
 * so that every compiler lays it out alike. */
typedef struct {
    double may_repeat; /* 0 or 1 */
    double calls, repeated_calls;
    double total_ns; /* of all calls, each counted once */
} TimerReport;

/* The file through which timeformula and a timed program speak; see timer.c. It has only doubles,
 * so that every compiler lays it out alike. */
typedef struct {
    double repeat_ns; /* how long to repeat each call for; 0 for not at all */
    double calls, repeated_calls;
    double total_ns; /* the sum of the least time of each call */
} TimerReport;

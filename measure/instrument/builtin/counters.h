/* What each file of a counted C program starts with; see counters.c. */

/* A tf_shared function is in the graph, and is the target of hidden calls too. */
enum { tf_entry, tf_shared, tf_member, tf_stranger };

void tf_count(int);
int tf_enter(int);
void tf_leave(const int *);
void tf_hide(int);
void tf_note(int, long long, int, int);
void tf_ending(int);

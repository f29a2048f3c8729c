/* Min-flip order for n=10 as text, with one printf a number. */
#include <stdio.h>

enum { N = 10 };
static int row[N];

static void list(int len) {
    if (len == 1) {
        for (int at = 0; at < N; at++) printf(at + 1 < N ? "%d " : "%d\n", row[at]);
        return;
    }
    for (int block = 1; list(len - 1), block < len; block++) {
        for (int low = 0, high = len - 1; low < high; low++, high--) {
            int entry = row[low];
            row[low] = row[high];
            row[high] = entry;
        }
    }
}

int main(void) {
    for (int at = 0; at < N; at++) row[at] = at + 1;
    list(N);
    return 0;
}

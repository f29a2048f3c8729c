// Usage: generators heap|next N black_box|checksum. Prints the sum of what that makes of each row.
#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <numeric>
#include <vector>

using Byte = unsigned char;

// What Rust's black_box does with a slice.
static inline unsigned long opaque(const Byte *row, size_t n) {
    struct { const Byte *row; size_t n; } slice{row, n};
    asm volatile("" : : "r"(&slice) : "memory");
    return 1;
}

// The same as `checksum` in consumers.rs.
static inline unsigned long checksum(const Byte *row, size_t n) {
    unsigned long sum = 0;
    for (size_t at = 0; at < n; at++) sum += (at + 1) * row[at];
    return sum * sum;
}

using Consumer = unsigned long (*)(const Byte *, size_t);

// Heap's algorithm, whose last four levels the compiler unrolls into 24 rows.
template <Consumer consume, int Len>
[[gnu::always_inline]] static inline unsigned long unrolled(Byte *row, size_t n) {
    if constexpr (Len == 1) {
        return consume(row, n);
    } else {
        unsigned long rows = unrolled<consume, Len - 1>(row, n);
#pragma GCC unroll 4
        for (int at = 0; at + 1 < Len; at++) {
            std::swap(row[Len % 2 ? 0 : at], row[Len - 1]);
            rows += unrolled<consume, Len - 1>(row, n);
        }
        return rows;
    }
}

template <Consumer consume> static unsigned long heap(Byte *row, size_t n, size_t len) {
    if (len == 4) return unrolled<consume, 4>(row, n);
    unsigned long rows = heap<consume>(row, n, len - 1);
    for (size_t at = 0; at + 1 < len; at++) {
        std::swap(row[len % 2 ? 0 : at], row[len - 1]);
        rows += heap<consume>(row, n, len - 1);
    }
    return rows;
}

template <Consumer consume> static unsigned long run(bool by_heap, size_t n) {
    std::vector<Byte> row(n);
    std::iota(row.begin(), row.end(), 0);
    if (by_heap) return heap<consume>(row.data(), n, n);
    unsigned long sum = 0;
    do sum += consume(row.data(), row.size());
    while (std::next_permutation(row.begin(), row.end()));
    return sum;
}

int main(int argc, char **argv) {
    if (argc != 4 || std::atoi(argv[2]) < 4) return 2;
    bool by_heap = argv[1][0] == 'h';
    size_t n = std::atoi(argv[2]);
    std::printf("%lu\n", argv[3][0] == 'c' ? run<checksum>(by_heap, n) : run<opaque>(by_heap, n));
}

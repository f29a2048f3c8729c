// Usage: generators heap|next N. Hands each row to an opaque consumer, and prints their number.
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

// Heap's algorithm, whose last four levels the compiler unrolls into 24 rows.
template <int Len> [[gnu::always_inline]] static inline unsigned long unrolled(Byte *row, size_t n) {
    if constexpr (Len == 1) {
        return opaque(row, n);
    } else {
        unsigned long rows = unrolled<Len - 1>(row, n);
#pragma GCC unroll 4
        for (int at = 0; at + 1 < Len; at++) {
            std::swap(row[Len % 2 ? 0 : at], row[Len - 1]);
            rows += unrolled<Len - 1>(row, n);
        }
        return rows;
    }
}

static unsigned long heap(Byte *row, size_t n, size_t len) {
    if (len == 4) return unrolled<4>(row, n);
    unsigned long rows = heap(row, n, len - 1);
    for (size_t at = 0; at + 1 < len; at++) {
        std::swap(row[len % 2 ? 0 : at], row[len - 1]);
        rows += heap(row, n, len - 1);
    }
    return rows;
}

int main(int argc, char **argv) {
    if (argc != 3 || std::atoi(argv[2]) < 4) return 2;
    std::vector<Byte> row(std::atoi(argv[2]));
    std::iota(row.begin(), row.end(), 0);
    unsigned long rows = 0;
    if (argv[1][0] == 'h') {
        rows = heap(row.data(), row.size(), row.size());
    } else {
        do rows += opaque(row.data(), row.size());
        while (std::next_permutation(row.begin(), row.end()));
    }
    std::printf("%lu\n", rows);
}

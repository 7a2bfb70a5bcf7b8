// Partitions by number, so that tables can be keyed by them.

#pragma once

#include <deque>

#include "circuit.hpp"

namespace mlq {

using Parts = vector<int>;

inline int part(const Parts& parts, size_t i) { return i < parts.size() ? parts[i] : 0; }

inline int cells(const Parts& parts) {
    int size = 0;
    for (int length : parts) size += length;
    return size;
}

inline int leg(const Parts& parts, size_t i, int j) {
    size_t k = i + 1;
    while (part(parts, k) > j) k++;
    return int(k - i - 1);
}

inline Parts conjugate(const Parts& parts) {
    Parts columns(part(parts, 0));
    for (int length : parts)
        for (int j = 0; j < length; j++) columns[j]++;
    return columns;
}

inline bool dominates(const Parts& larger, const Parts& smaller) {
    int lead = 0;
    for (size_t i = 0; i < larger.size() && lead >= 0; i++) lead += larger[i] - part(smaller, i);
    return lead >= 0;
}

// A partition is found from its first part and the number of its tail. 0 is the empty one.
class Shapes {
    Clock& clock;
    Table numbers;
    std::deque<Parts> partitions{Parts()};  // a deque never moves its entries
    vector<u32> tails{0};

    u32 with_first(int first, u32 tail) {
        if (!first) return tail;
        return numbers.remember(pair_key(tail, first), [&] {
            Parts parts{first};
            parts.insert(parts.end(), partitions[tail].begin(), partitions[tail].end());
            clock.tick(parts.size());
            partitions.push_back(std::move(parts));
            tails.push_back(tail);
            return u32(tails.size() - 1);
        });
    }

public:
    explicit Shapes(Clock& clock) : clock(clock) {}

    const Parts& operator[](u32 number) const { return partitions[number]; }

    u32 tail(u32 number) const { return tails[number]; }

    u32 number_of(const Parts& parts) {
        u32 number = 0;
        for (size_t i = parts.size(); i--;) number = with_first(parts[i], number);
        return number;
    }

    u32 with_part(u32 number, int more) {
        Parts parts = partitions[number];
        parts.insert(std::upper_bound(parts.begin(), parts.end(), more, std::greater<int>()), more);
        return number_of(parts);
    }
};

}  // namespace mlq

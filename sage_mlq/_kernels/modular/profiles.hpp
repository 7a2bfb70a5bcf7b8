// The weights of the letters at every site of an open line, modulo one prime. See _particles/sums/open_profiles.py.
//
// A path reads some zeros and some signs, in any order. After z zeros and k signs it has a vector of k + 1 entries, and
// all that can follow is a linear form on that vector. Here the lanes are sixteen neighbouring entries.

#pragma once

#include <array>

#include "circuit.hpp"

namespace mlq {

// Two more sources of factors: the same stretch of four pairs of rows, and the whole of one pair.
struct Stretches {
    std::array<const u32*, 4> lefts, rights;
    size_t start;
    Unaligned left(size_t k) const { return {lefts[k] + start}; }
    Unaligned right(size_t k) const { return {rights[k] + start}; }
};

struct TwoRows {
    const u32 *first, *second;
    Unaligned left(size_t k) const { return {first + k * LANES}; }
    Unaligned right(size_t k) const { return {second + k * LANES}; }
};

// Rows with a margin of zeros at both ends, so that the neighbours of every entry can be read.
class PaddedRows {
    size_t stride;
    LaneArray values;

public:
    PaddedRows(size_t count, size_t length) : stride((length + LANES - 1) / LANES + 1), values(count * stride + 1) {}
    u32* operator[](size_t row) { return reinterpret_cast<u32*>(values.data()) + (row * stride + 1) * LANES; }
};

class Profiles {
    enum Diagonal { LOWER, SAME, UPPER, OF_ZERO, DIAGONALS };
    const size_t zeros, signs, width;
    const vector<u32> places;  // for each z, diagonal and entry, the place of its value
    const Instructions vectors;
    PaddedRows diagonals, sums, forms, nothing;
    Prime prime{3};
    Clock clock;

    static size_t blocks(size_t k) { return k / LANES + 1; }
    u32* diagonal(size_t z, Diagonal which) { return diagonals[z * DIAGONALS + which]; }
    u32* sum(size_t z, size_t k) { return sums[k * (zeros + 1) + z]; }
    u32* form(size_t z, size_t k) { return forms[k % 2 * (zeros + 1) + z]; }

    void combine(u32* out, Stretches source, size_t k) {
        for (size_t block = 0; block < blocks(k); block++, source.start += LANES)
            dot(reinterpret_cast<Lanes*>(out)[block], source, 4, prime, vectors);
        clock.tick(4 * blocks(k));
    }

    u32 paired(const u32* entries, const u32* values, size_t k) {
        Lanes parts;
        dot(parts, TwoRows{entries, values}, blocks(k), prime, vectors);
        u64 total = 0;
        for (u32 part : parts.at) total += part;
        return total % prime.p;
    }

    void go_forward() {
        sum(0, 0)[0] = prime.montgomery(1);
        for (size_t k = 0; k <= signs; k++)
            for (size_t z = !k; z <= zeros; z++) {
                const u32 *before = k ? sum(z, k - 1) : nothing[0], *with_fewer = z ? sum(z - 1, k) : nothing[0];
                combine(sum(z, k),
                        {{diagonal(z, LOWER) + 1, diagonal(z, SAME), diagonal(z, UPPER) - 1, diagonal(z ? z - 1 : 0, OF_ZERO)},
                         {before + 1, before, before - 1, with_fewer},
                         0},
                        k);
            }
    }

    // The entries of a form beyond k hold nothing of use. They meet only zeros of the vector.
    void go_backward() {
        for (size_t k = signs + 1; k--;)
            for (size_t z = zeros + 1; z--;) {
                const u32 *after = k < signs ? form(z, k + 1) : nothing[0];
                const u32* with_more = z < zeros ? form(z + 1, k) : nothing[0];
                if (z < zeros || k < signs)
                    combine(form(z, k),
                            {{diagonal(z, LOWER), diagonal(z, SAME), diagonal(z, UPPER), diagonal(z, OF_ZERO)},
                             {after - 1, after, after + 1, with_more},
                             0},
                            k);
                const u32 through = paired(sum(z, k), form(z, k), k);
                const u32 one = prime.plus(paired(sum(z, k), after, k), paired(sum(z, k), after + 1, k));
                zeros_read[z + k] = (zeros_read[z + k] + u64(z) * through) % prime.p;
                ones[z + k] = prime.plus(ones[z + k], one);
                if (!z && !k) total = through;
            }
    }

public:
    // The weight of all paths. For each number of letters that were read: the sum of the weights times the number of
    // zeros among these, and the weight if the next letter sends v_i to v_i + v_(i+1).
    u32 total = 0;
    vector<u32> zeros_read, ones;

    Profiles(size_t zeros, size_t signs, const vector<u32>& places, int instructions)
        : zeros(zeros), signs(signs), width(signs + 1), places(places),
          vectors(Instructions(std::clamp<int>(instructions, PORTABLE, widest()))),
          diagonals((zeros + 1) * DIAGONALS, width), sums((zeros + 1) * width, width), forms(2 * (zeros + 1), width),
          nothing(1, width) {
        if (places.size() != (zeros + 1) * DIAGONALS * width) throw std::invalid_argument("a diagonal has the wrong length");
    }

    // `values` and `end` hold residues.
    void run(u32 p, vector<u32> values, const vector<u32>& end) {
        if (end.size() != width) throw std::invalid_argument("the last form has the wrong length");
        prime = Prime(p);
        for (u32& value : values) value = prime.montgomery(value);
        for (size_t row = 0, next = 0; row < (zeros + 1) * DIAGONALS; row++)
            for (size_t i = 0; i < width; i++) diagonals[row][i] = values.at(places[next++]);
        std::copy(end.begin(), end.end(), form(zeros, signs));
        zeros_read.assign(zeros + width, 0);
        ones.assign(zeros + width, 0);
        go_forward();
        go_backward();
    }
};

}  // namespace mlq

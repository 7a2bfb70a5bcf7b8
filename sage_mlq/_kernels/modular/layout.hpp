// Where a circuit runs: on a grid, on half of one, or along a curve.
#pragma once

#include <random>
#include <unordered_set>

#include "circuit.hpp"

namespace mlq {

// The values of q or of t. On a free axis they are drawn at random, and the outputs are interpolated along it.
struct Axis {
    size_t size = 1;
    vector<vector<u32>> given;  // for each prime, the values; or nothing, if the axis is free
    bool is_free() const { return given.empty(); }
};

enum Path : int {
    GRID,
    // The axis of t is that of u, and the point is (q0 u^a, t0 u^b). The outputs are multiplied by u^shift.
    MONOMIAL,
    // The point is (q0 + u, t0 + slope u) for a random slope, and only the value at u = 0 is kept.
    LINE,
};

struct Layout {
    Axis q, t;
    Path path = GRID;
    vector<u32> q0, t0;  // for each prime
    i64 a = 0, b = 0, shift = 0;
    // If given, exchanging q and t takes each output to the one of this number. Then q - t times the outputs is found,
    // from the points above the diagonal. The two axes are alike.
    vector<u32> mirror;
};

struct Sample {
    u32 i, j;  // its place on the axes
    u32 q, t, weight;
};

// The points modulo one prime.
class Points {
    const Layout& layout;
    size_t number;  // of the prime
    std::unordered_set<u32> used_q, used_t;
    u32 slope = 0;

    // Choose a coordinate that the axis has not had yet.
    u32 draw(std::unordered_set<u32>& used, std::mt19937& random) {
        if (2 * used.size() > prime.p) throw std::invalid_argument("the primes are too small for this grid");
        for (;;)
            if (u32 x = 1 + random() % (prime.p - 1); used.insert(x).second) return x;
    }

    u32 power(u32 u, i64 exponent) const {
        return prime.power(exponent < 0 ? prime.inverse(u) : u, u64(exponent < 0 ? -exponent : exponent));
    }

    Sample sample(u32 i, u32 j) const {
        const u32 u = ts[j];
        if (layout.path == MONOMIAL) {
            const u32 q = prime.times(layout.q0[number], power(u, layout.a));
            return {i, j, q, prime.times(layout.t0[number], power(u, layout.b)), power(u, layout.shift)};
        }
        if (layout.path == LINE)
            return {i, j, prime.plus(layout.q0[number], u), prime.plus(layout.t0[number], prime.times(slope, u)), 1};
        return {i, j, qs[i], u, layout.mirror.empty() ? 1 : prime.minus(qs[i], u)};
    }

public:
    Prime prime;
    vector<u32> qs, ts;

    Points(const Layout& layout, size_t number, Prime prime)
        : layout(layout), number(number), prime(prime), qs(layout.q.size), ts(layout.t.size) {}

    void draw_q(std::mt19937& random) {
        used_q.clear(), used_t.clear();
        for (size_t i = 0; i < qs.size(); i++) qs[i] = layout.q.is_free() ? draw(used_q, random) : layout.q.given[number][i];
        slope = 1 + random() % (prime.p - 1);
    }

    // Choose the value of t on each of these lines, and return the points that this moves. With a mirror the two axes
    // are one, so the line of q with the same number moves too.
    vector<Sample> draw_lines(const vector<u32>& lines, std::mt19937& random, Clock& clock) {
        const bool is_mirrored = !layout.mirror.empty();
        vector<char> has_moved(ts.size());
        for (u32 j : lines) {
            ts[j] = layout.t.is_free() ? draw(used_t, random) : layout.t.given[number][j];
            if (is_mirrored) qs[j] = ts[j];
            has_moved[j] = true;
        }
        vector<Sample> samples;
        for (u32 j = 0; j < ts.size(); j++) {
            for (u32 i = 0; i < (is_mirrored ? j : has_moved[j] * qs.size()); i++)
                if (has_moved[j] || has_moved[i]) samples.push_back(sample(i, j));
            clock.tick(10 * qs.size());
        }
        return samples;
    }
};

// Entry (k, i) is the coefficient of x^k in the polynomial that is `scale` at point i and 0 at the others. Only the
// first `rows` are made.
inline vector<u32> lagrange(const vector<u32>& points, size_t rows, u32 scale, Prime prime, Clock& clock) {
    const size_t n = points.size();
    vector<u32> all(n + 1), quotient(n), matrix(rows * n);
    all[0] = 1;
    for (size_t i = 0; i < n; i++) {
        const u64 x = prime.montgomery(points[i]);
        for (size_t k = i + 2; k--;) all[k] = prime.minus(k ? all[k - 1] : 0, prime.reduced(all[k] * x));
        clock.tick(n);
    }
    for (size_t i = 0; i < n; i++) {
        const u64 x = prime.montgomery(points[i]);
        u32 carry = 0, value = 0;
        for (size_t k = n; k--;) {
            quotient[k] = carry = prime.plus(all[k + 1], prime.reduced(carry * x));
            value = prime.plus(carry, prime.reduced(value * x));
        }
        const u64 factor = prime.montgomery(prime.times(prime.inverse(value), scale));
        for (size_t k = 0; k < rows; k++) matrix[k * n + i] = prime.reduced(quotient[k] * factor);
        clock.tick(n);
    }
    return matrix;
}

}  // namespace mlq

// Integer polynomials in q and t that are known modulo several primes: dividing them, and joining their residues.
#pragma once

#include "circuit.hpp"

namespace mlq {

// A term of a polynomial by which outputs are divided.
struct Monomial {
    i64 q, t, coefficient;
};

// Each has `width` coefficients in q for each of `height` powers of t. Along an axis that is not free, they hold values
// in place of coefficients.
class Polynomials {
    size_t width, height, area;
    vector<Prime> primes;
    vector<vector<u32>> residues;  // for each prime, the coefficients of one polynomial after another
    vector<u32> garner;            // for each prime, the inverse of the product of the earlier ones
    vector<vector<u32>> rests;     // for each prime, room for one division
    Clock clock;

    // The least width and height that hold the terms of one polynomial.
    std::pair<size_t, size_t> extent(size_t index) {
        size_t across = 0, up = 0;
        for (const vector<u32>& modulo : residues)
            for (size_t j = 0; j < height; j++) {
                const u32* line = &modulo[index * area + j * width];
                size_t used = width;
                while (used && !line[used - 1]) used--;
                across = std::max(across, used);
                if (used) up = std::max(up, j + 1);
                clock.tick(width);
            }
        return {across, up};
    }

    // Nearly all coefficients of divisors are 1 or -1, which need no product.
    static void add_multiple(u32* __restrict to, const u32* __restrict from, size_t size, u32 factor, Prime prime) {
        const u32 p = prime.p;
        if (factor == 1)
            for (size_t i = 0; i < size; i++) to[i] += from[i] - (int(to[i] + from[i] - p) >= 0 ? p : 0);
        else if (factor == p - 1)
            for (size_t i = 0; i < size; i++) to[i] += (int(to[i] - from[i]) < 0 ? p : 0) - from[i];
        else
            for (size_t i = 0; i < size; i++) to[i] = prime.plus(to[i], prime.times(from[i], factor));
    }

    static u32 multiple(u32 value, u32 factor, Prime prime) {
        return factor == 1 ? value : factor == prime.p - 1 ? prime.minus(0, value) : prime.times(value, factor);
    }

    static bool has_terms(const u32* values, size_t size) {
        return std::any_of(values, values + size, [](u32 value) { return value != 0; });
    }

    // Divide modulo one prime, line by line, and say whether that was exact. The quotient by the divisor over its
    // lowest term is left in `rests[m]`.
    bool divides(size_t m, size_t index, size_t across, size_t up, size_t last_q, const vector<Monomial>& divisor) {
        const Prime prime = primes[m];
        const Monomial lowest = divisor.front();
        const size_t kept = across - last_q, lines = up - divisor.back().t;
        const u32 inverse = inverse_of(lowest, prime);
        vector<u32> minus;
        for (Monomial term : divisor) minus.push_back(multiple(residue(-term.coefficient, prime), inverse, prime));
        const size_t beside = std::count_if(divisor.begin(), divisor.end(), [&](Monomial x) { return x.t == lowest.t; });
        rests[m].resize(across * up);
        for (size_t j = 0; j < up; j++) {
            u32* line = &rests[m][j * across];
            std::copy_n(&residues[m][index * area + j * width], across, line);
            for (size_t k = beside; k < divisor.size(); k++)
                if (size_t from = j - divisor[k].t; from < lines)
                    add_multiple(line + divisor[k].q, &rests[m][(from + lowest.t) * across + lowest.q], kept, minus[k], prime);
            clock.tick(across);
            if (j - lowest.t >= lines) {
                if (has_terms(line, across)) return false;
                continue;
            }
            for (size_t i = 0; i < kept && beside > 1; i++)
                for (size_t k = 1; k < beside; k++)
                    line[i + divisor[k].q] = prime.plus(line[i + divisor[k].q], multiple(line[i + lowest.q], minus[k], prime));
            if (has_terms(line, lowest.q) || has_terms(line + lowest.q + kept, last_q - lowest.q)) return false;
        }
        return true;
    }

    static u32 residue(i64 value, Prime prime) { return u32((value % i64(prime.p) + prime.p) % prime.p); }

    static u32 inverse_of(Monomial term, Prime prime) {
        const u32 value = residue(term.coefficient, prime);
        if (!value) throw std::range_error("a prime divides a coefficient of a divisor");
        return value == 1 || value == prime.p - 1 ? value : prime.inverse(value);
    }

    // Divide a polynomial of this extent if the division is exact modulo every prime, and say whether it was.
    bool divide_once(size_t index, size_t& across, size_t& up, const vector<Monomial>& divisor) {
        size_t last_q = 0, last_t = divisor.back().t;
        for (Monomial term : divisor) last_q = std::max<size_t>(last_q, term.q);
        if (across <= last_q || up <= last_t) return false;
        for (size_t m = 0; m < primes.size(); m++)
            if (!divides(m, index, across, up, last_q, divisor)) return false;
        const Monomial lowest = divisor.front();
        for (size_t m = 0; m < primes.size(); m++) {
            const u32 inverse = inverse_of(lowest, primes[m]);
            for (size_t j = 0; j < up; j++) {
                u32* line = &residues[m][index * area + j * width];
                std::fill_n(line, across, 0);
                if (j < up - last_t)
                    add_multiple(line, &rests[m][(j + lowest.t) * across + lowest.q], across - last_q, inverse, primes[m]);
            }
        }
        across -= last_q;
        up -= last_t;
        return true;
    }

    // Say whether the first prime alone gives these coefficients. Nearly all are that small, and this test is quick.
    bool are_small(size_t start, size_t size) const {
        const u32 p = primes[0].p, *own = &residues[0][start];
        u32 difference = 0;
        for (size_t m = 1; m < primes.size(); m++) {
            const u32 gap = primes[m].p - p, *other = &residues[m][start];
            for (size_t i = 0; i < size; i++) difference |= other[i] ^ (own[i] + (own[i] > p / 2 ? gap : 0));
        }
        return !difference;
    }

public:
    Polynomials(size_t width, size_t height) : width(width), height(height), area(width * height) {}

    void add_prime(Prime prime, vector<u32>&& found) {
        u32 product = 1;
        for (Prime earlier : primes) product = prime.times(product, earlier.p % prime.p);
        garner.push_back(prime.inverse(product));
        primes.push_back(prime);
        residues.push_back(std::move(found));
        rests.emplace_back();
    }

    // Take over the residues of the same polynomials modulo other primes.
    void absorb(Polynomials& other) {
        for (size_t m = 0; m < other.primes.size(); m++) add_prime(other.primes[m], std::move(other.residues[m]));
    }

    // Say whether the first primes alone give the same coefficients of one polynomial as all do.
    bool is_settled(size_t index, size_t first) {
        vector<i64> found(primes.size());
        for (size_t start = index * area; start < (index + 1) * area; start += width) {
            const bool is_known = first && are_small(start, width);
            for (size_t place = start; place < start + width && !is_known; place++)
                if (digits(place, found.data()) > first) return false;
            clock.tick(width * primes.size());
        }
        return true;
    }

    // Divide one polynomial by each divisor as often as that is exact, but `most` times at most. Return how often each
    // went. The terms of a divisor are sorted by their powers of t, and then of q.
    vector<i64> divide(size_t index, const vector<vector<Monomial>>& divisors, const vector<i64>& most) {
        auto [across, up] = extent(index);
        vector<i64> times(divisors.size());
        for (size_t k = 0; k < divisors.size(); k++) {
            if (!up) times[k] = most[k];
            while (times[k] < most[k] && divide_once(index, across, up, divisors[k])) times[k]++;
        }
        return times;
    }

    // Write a coefficient as d0 + p0 (d1 + p1 (...)), with each digit nearest to 0. Return how many digits it has.
    size_t digits(size_t place, i64* found) const {
        size_t used = 0;
        for (size_t m = 0; m < primes.size(); m++) {
            i64 p = primes[m].p, known = used == 1 && -p < found[0] && found[0] < p ? found[0] : 0;
            for (size_t k = known ? 0 : used; k--;) known = (known * primes[k].p + found[k]) % p;
            i64 value = residues[m][place] - known;
            if (m && value == p) value = 0;
            if (m && value) value = value * garner[m] % p;
            found[m] = value > p / 2 ? value - p : value < -(p / 2) ? value + p : value;
            if (found[m]) used = m + 1;
        }
        return used;
    }
};

}  // namespace mlq

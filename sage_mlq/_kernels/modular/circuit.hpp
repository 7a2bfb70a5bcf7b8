// A straight-line program in q and t, as it is written: each step puts a sum of products into a new register.
//
// The program may divide, as long as its outputs are polynomials.

#pragma once

#include <Python.h>

#include <stdexcept>
#include <vector>

#include "lanes.hpp"
#include "table.hpp"

namespace mlq {

using std::size_t;
using std::vector;

// Counts work, and now and then lets Ctrl-C or an alarm through. Cython passes on the exception that Python has set.
struct Clock {
    size_t work = 0;
    bool is_watched = true;  // not on a thread that Python does not know
    void tick(size_t more) {
        if ((work += more + 1) < 50000) return;
        work = 0;
        if (is_watched && PyErr_CheckSignals() < 0) throw std::runtime_error("interrupted");
    }
};

// The registers that every program starts with.
enum : u32 { ZERO, ONE, MINUS_ONE, Q, T, FIRST_FREE };

// All divisors are found first, so that one inversion serves them all.
enum Stage { DIVISORS, MAIN };

// The next `count` terms are summed into `target`.
struct Step {
    u32 target, count;
};

class Circuit {
    friend class Program;
    vector<Step> steps[2];
    vector<Term> terms[2];
    vector<Term> inversions;  // the divisor, and its inverse
    Table products, inverses;
    u32 size = FIRST_FREE;
    size_t budget;

    u32 fresh(size_t words) {
        words += LANES;
        if (words > budget || size == ~u32(0)) throw std::overflow_error("the plan is over its budget");
        budget -= words;
        clock.tick(words);
        return size++;
    }

public:
    Clock clock;

    // `words` limits the memory, in 32-bit words. It counts lanes for every value, which pays for the program's copy
    // of the terms, as most values come to share their lanes.
    explicit Circuit(size_t words) : budget(words) {}

    u32 registers() const { return size; }

    // The number of products in one run.
    size_t work() const { return terms[DIVISORS].size() + terms[MAIN].size() + 3 * inversions.size(); }

    u32 sum(const vector<Term>& given, Stage stage = MAIN) {
        vector<Term>& kept = terms[stage];
        size_t start = kept.size();
        for (Term term : given)
            if (term.left != ZERO && term.right != ZERO) kept.push_back(term);
        u32 count = kept.size() - start;
        if (count == 0) return ZERO;
        if (Term last = kept.back(); count == 1 && (last.left == ONE || last.right == ONE)) {
            kept.pop_back();
            return last.left == ONE ? last.right : last.left;
        }
        steps[stage].push_back({fresh(2 * count), count});
        return steps[stage].back().target;
    }

    u32 times(u32 a, u32 b) {
        if (a == ONE || b == ONE) return a == ONE ? b : a;
        return products.remember(pair_key(a, b), [&] { return sum({{a, b}}); });
    }

    // `divisor` must be of the stage DIVISORS.
    u32 inverse(u32 divisor) {
        if (divisor == ONE) return ONE;
        return inverses.remember(divisor, [&] { return inversions.emplace_back(Term{divisor, fresh(2)}).right; });
    }
};

}  // namespace mlq

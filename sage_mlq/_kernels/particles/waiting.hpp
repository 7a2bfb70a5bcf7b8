// Lower bounds for the law of the labels that wait between the rows of a queue on the infinite line.
//
// A weight is a fraction below 1 with some limbs of 64 bits, the lowest first. Every product is rounded down, and what
// leaves the finite set of states is dropped. So the weights of all states sum to less than 1, and no sum overflows.
#pragma once

#include <algorithm>
#include <cstdint>
#include <stdexcept>
#include <vector>

namespace mlq::waiting {

using u32 = unsigned int;
using u64 = unsigned long long;
using u128 = unsigned __int128;
using Weights = std::vector<u64>;

constexpr u32 NOWHERE = ~u32(0);
constexpr size_t MOST_LIMBS = 256;
constexpr size_t MOST_ROWS = 16;

// A state counts the labels b that wait for each row a < b. One such label costs steps[a] + ... + steps[b - 1], and
// the states are those that cost the budget at most.
class States {
  public:
    size_t rows, counters = 0, size;
    // The count of a label, and the states in which that is one more and one less.
    struct Entry {
        u32 count, more, less;
    };
    // Each row has its own table, since a cell reads no other. It has an entry for each state and each larger label.
    std::vector<std::vector<Entry>> entries;

    States(const std::vector<size_t>& steps, size_t budget) : rows(steps.size() + 1), budget(budget) {
        for (size_t a = 1; a <= rows; a++) {
            size_t cost = 0;
            for (size_t b = a + 1; b <= rows; b++, counters++) {
                if (!steps[b - 2] || steps[b - 2] >> 32) throw std::invalid_argument("a step is out of range");
                costs.push_back(cost += steps[b - 2]);
            }
        }
        ways.assign(counters + 1, std::vector<u64>(budget + 1, 1));
        for (size_t c = counters; c--;)
            for (size_t left = 0; left <= budget; left++) {
                ways[c][left] = ways[c + 1][left] + (left >= costs[c] ? ways[c][left - costs[c]] : 0);
                if (ways[c][left] >= NOWHERE) throw std::overflow_error("there are too many states");
            }
        size = ways[0][budget];
        counts.resize(counters);
        entries.resize(rows + 1);
        for (size_t a = 1; a <= rows; a++) entries[a].reserve(size * (rows - a));
    }

    // List up to ``most`` more states, in lexicographic order. Return whether all are listed.
    bool list(size_t most) {
        for (; most && listed < size; most--, listed++) {
            for (size_t a = 1, c = 0; a <= rows; a++)
                for (size_t b = a + 1; b <= rows; b++, c++)
                    entries[a].push_back({counts[c], neighbour(c, 1), neighbour(c, -1)});
            for (size_t c = counters; c--; counts[c] = 0) {
                if (spent + costs[c] <= budget) {
                    counts[c]++;
                    spent += costs[c];
                    break;
                }
                spent -= counts[c] * costs[c];
            }
        }
        return listed == size;
    }

  private:
    size_t budget, spent = 0, listed = 0;
    std::vector<size_t> costs;
    // The number of ways to fill the counters from one on, with some of the budget left.
    std::vector<std::vector<u64>> ways;
    std::vector<u32> counts;

    u32 neighbour(size_t changed, int change) const {
        if (change > 0 ? spent + costs[changed] > budget : !counts[changed]) return NOWHERE;
        size_t left = budget, rank = 0;
        for (size_t c = 0; c < counters; c++) {
            const size_t later = left - (counts[c] + (c == changed ? change : 0)) * costs[c];
            rank += ways[c][left] - ways[c][later];
            left = later;
        }
        return u32(rank);
    }
};

// Arithmetic on weights. The compiler unrolls its loops if FIXED gives the number of limbs.
template <size_t FIXED>
struct Limbs {
    size_t given;
    static constexpr size_t ROOM = FIXED ? FIXED : MOST_LIMBS;

    size_t size() const { return FIXED ? FIXED : given; }

    bool is_zero(const u64* weight) const {
        return std::all_of(weight, weight + size(), [](u64 limb) { return !limb; });
    }

    void add(const u64* weight, u64* sum) const {
        u128 carry = 0;
        for (size_t i = 0; i < size(); i++, carry >>= 64) sum[i] = u64(carry += u128(sum[i]) + weight[i]);
    }

    // The lowest columns of the long multiplication are left out, which only lowers the product.
    void times(const u64* a, const u64* b, u64* product) const {
        const size_t n = size();
        u128 sum = 0;
        u64 found[ROOM];
        for (size_t column = n - 1; column < 2 * n - 1; column++) {
            u64 overflow = 0;
            for (size_t i = column - (n - 1); i < n; i++) {
                const u128 term = u128(a[i]) * b[column - i];
                overflow += (sum += term) < term;
            }
            if (column >= n) found[column - n] = u64(sum);
            sum = sum >> 64 | u128(overflow) << 64;
        }
        found[n - 1] = u64(sum);
        std::copy_n(found, n, product);
    }
};

// The weights of the states, for each label that the hand may carry down a column. The hand 0 is empty.
class Law {
  public:
    States states;

    // For each count k, ``powers`` has t^k and then 1 - t^k. At first nothing waits.
    Law(const std::vector<size_t>& steps, size_t budget, size_t limbs, const Weights& powers)
        : states(steps, budget), limbs(limbs), powers(powers) {
        if (!limbs || limbs > MOST_LIMBS) throw std::invalid_argument("the number of limbs is out of range");
        if (states.rows > MOST_ROWS) throw std::invalid_argument("there are too many rows");
        for (size_t step : steps)
            if (powers.size() < 2 * limbs * (budget / step + 1)) throw std::invalid_argument("a power is missing");
        hands.assign(states.rows + 1, Weights(states.size * limbs));
        later = hands;
        std::fill_n(hands[0].begin(), limbs, ~u64(0));
    }

    // Pass the hands through a cell of this row, with the chances that it has a ball and that it has none.
    // If one of the two is left empty, the other case is certain.
    void cell(size_t row, const Weights& ball, const Weights& no_ball) {
        if (!row || row > states.rows || !states.list(0)) throw std::invalid_argument("the row is out of range");
        if (ball.size() % limbs || no_ball.size() % limbs) throw std::invalid_argument("a chance is malformed");
        if (limbs == 1) pass(Limbs<1>{}, row, ball, no_ball);
        else if (limbs == 2) pass(Limbs<2>{}, row, ball, no_ball);
        else if (limbs == 3) pass(Limbs<3>{}, row, ball, no_ball);
        else pass(Limbs<0>{limbs}, row, ball, no_ball);
        hands.swap(later);
    }

    // Empty a hand. Its weights join those of the empty hand, or are only summed.
    Weights empty(size_t hand, bool is_kept) {
        Weights total(limbs);
        Weights& weights = hands.at(hand);
        if (is_kept && !hand) return total;
        const Limbs<0> numbers{limbs};
        for (size_t place = 0; place < weights.size(); place += limbs)
            numbers.add(&weights[place], is_kept ? &hands[0][place] : total.data());
        std::fill(weights.begin(), weights.end(), 0);
        return total;
    }

    // Add a multiple of the weights of the empty hand to a mixture, which ``take_mixture`` then puts in their place.
    void mix(const Weights& share) {
        if (share.size() != limbs) throw std::invalid_argument("a chance is malformed");
        mixture.resize(hands[0].size());
        const Limbs<0> numbers{limbs};
        u64 term[MOST_LIMBS];
        for (size_t place = 0; place < mixture.size(); place += limbs) {
            numbers.times(&hands[0][place], share.data(), term);
            numbers.add(term, &mixture[place]);
        }
    }

    void take_mixture() {
        mixture.resize(hands[0].size());
        hands[0].swap(mixture);
        mixture.clear();
    }

  private:
    size_t limbs;
    Weights powers, mixture;
    // Between two cells, ``later`` is all 0.
    std::vector<Weights> hands, later;

    // The labels are counted from the row here, so that 0 is an empty hand, or the label of the row's own balls.
    template <class Numbers>
    void pass(Numbers numbers, size_t row, const Weights& ball, const Weights& no_ball) {
        const size_t n = numbers.size(), labels = states.rows - row, size = states.size;
        const States::Entry* entries = states.entries[row].data();
        const u64* power = powers.data();
        const bool may_have_ball = !ball.empty(), may_lack_ball = !no_ball.empty();
        u64 *from[MOST_ROWS], *to[MOST_ROWS], *to_empty = later[0].data();
        for (size_t label = 0; label <= labels; label++) {
            from[label] = hands[label ? row + label : 0].data();
            to[label] = later[row + label].data();
        }
        u64 with[Numbers::ROOM], without[Numbers::ROOM], rest[Numbers::ROOM], part[Numbers::ROOM];
        if (may_have_ball) std::copy_n(ball.data(), n, with);
        if (may_lack_ball) std::copy_n(no_ball.data(), n, without);
        for (size_t state = 0; state < size; state++)
            for (size_t hand = 0; hand <= labels; hand++) {
                // The label in the hand starts to wait, and something else takes its place there.
                const auto put = [&](const u64* weight, size_t place, u64* target) {
                    if (hand) place = entries[place * labels + hand - 1].more;
                    if (place != NOWHERE) numbers.add(weight, target + place * n);
                };
                u64* weight = from[hand] + state * n;
                if (numbers.is_zero(weight)) continue;
                std::copy_n(weight, n, rest);
                std::fill_n(weight, n, 0);
                if (!may_have_ball) {
                    put(rest, state, to_empty);
                    continue;
                }
                if (may_lack_ball) {
                    numbers.times(rest, without, part);
                    put(part, state, to_empty);
                    numbers.times(rest, with, rest);
                }
                for (size_t label = labels; label > hand; label--) {
                    const States::Entry& entry = entries[state * labels + label - 1];
                    if (!entry.count) continue;
                    numbers.times(rest, power + (2 * entry.count + 1) * n, part);
                    put(part, entry.less, to[label]);
                    numbers.times(rest, power + 2 * entry.count * n, rest);
                }
                numbers.add(rest, to[hand] + state * n);
            }
    }
};

}  // namespace mlq::waiting

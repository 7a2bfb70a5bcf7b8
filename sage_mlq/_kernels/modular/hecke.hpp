// Nonsymmetric Macdonald polynomials by the recursion of Knop and Sahi, written into a circuit.

#pragma once

#include <string>
#include <unordered_map>

#include "powers.hpp"

namespace mlq {

using Exponents = std::u16string;

// A polynomial in x, whose coefficients are registers.
class Hecke {
protected:
    Circuit& circuit;
    Powers& powers;
    bool at_zero;  // t = 0
    size_t most;
    u32 t, one_minus_t;
    Table sums;

    // Equal coefficients should be one register, which is then computed and interpolated once.
    u32 plus(u32 a, u32 b) {
        if (a == ZERO || b == ZERO) return a + b;
        return sums.remember(pair_key(std::min(a, b), std::max(a, b)), [&] { return circuit.sum({{ONE, a}, {ONE, b}}); });
    }

    using Terms = vector<std::pair<Exponents, u32>>;

    void require_room(const Terms& some) const {
        if (some.size() > most) throw std::overflow_error("the polynomial is over its budget");
    }

public:
    Terms terms;

    // Start from one monomial. A polynomial of more than `most` terms is over the budget.
    Hecke(Circuit& circuit, Powers& powers, const vector<int>& start, bool at_zero, size_t most)
        : circuit(circuit), powers(powers), at_zero(at_zero), most(most), t(at_zero ? ZERO : T),
          one_minus_t(at_zero ? ONE : powers.binomial(0, 1)), terms{{Exponents(start.begin(), start.end()), ONE}} {}

    virtual ~Hecke() = default;

    // Pass from E(mu) to E(last + 1, the rest of mu).
    virtual void shift(int last) {
        for (auto& [exponents, value] : terms) {
            int power = last - exponents.back();
            value = circuit.times(power < 0 ? circuit.inverse(powers.monomial(-power, 0)) : powers.monomial(power, 0), value);
            std::rotate(exponents.begin(), exponents.end() - 1, exponents.end());
            exponents[0]++;
            circuit.clock.tick(exponents.size());
        }
    }

    // After a shift, put x_1 - 1 in the place of its factor x_1. That is the shift of the interpolation polynomials.
    void lower_first() {
        std::unordered_map<Exponents, size_t> places;
        for (size_t k = 0; k < terms.size(); k++) places[terms[k].first] = k, circuit.clock.tick(10);
        auto old = terms;
        for (auto& [exponents, value] : old) {
            exponents[0]--;
            auto [place, is_new] = places.try_emplace(exponents, terms.size());
            if (is_new) terms.emplace_back(exponents, ZERO);
            u32& total = terms[place->second].second;
            total = circuit.sum({{ONE, total}, {MINUS_ONE, value}});
        }
        require_room(terms);
    }

    // Apply T_i, plus (1 - t) / (1 - q^a t^b) unless a is 0. A negative a stands for q = 0.
    // The places i and i + 1 count from 0.
    virtual void swap(size_t i, int a, int b) {
        u32 extra = !a ? ZERO : at_zero || a < 0 ? one_minus_t : circuit.times(one_minus_t, circuit.inverse(powers.binomial(a, b)));
        // The operator acts on each line of terms that differ only in how they share out x_i and x_(i+1).
        std::unordered_map<Exponents, size_t> starts;
        vector<const Exponents*> lines;
        vector<u32> values;
        for (auto& [exponents, value] : terms) {
            int k = exponents[i];
            exponents[i + 1] += std::exchange(exponents[i], 0);
            auto [line, is_new] = starts.try_emplace(exponents, values.size());
            if (is_new) lines.push_back(&line->first), values.resize(values.size() + exponents[i + 1] + 1, ZERO);
            values[line->second + k] = value;
            circuit.clock.tick(exponents.size() + 10);
        }
        terms.clear();
        const u32* old = values.data();
        vector<u32> divided, result;
        for (const Exponents* line : lines) {
            int total = (*line)[i + 1];
            // The divided difference is symmetric, so its upper half will do.
            divided.assign(total + 1, ZERO);
            for (int k = total; 2 * k > total; k--) {
                u32 sum = divided[k], up = old[k], down = old[total - k];
                if (up != down) sum = down == ZERO ? plus(sum, up) : circuit.sum({{ONE, sum}, {ONE, up}, {MINUS_ONE, down}});
                divided[k - 1] = divided[total - k] = sum;
            }
            result.assign(total + 1, ZERO);
            for (int k = total; k >= 0; k--) {
                if (!at_zero)
                    result[k] = circuit.sum({{one_minus_t, divided[k]}, {t, old[total - k]}, {extra, old[k]}});
                else
                    result[k] = !a ? divided[k] : 2 * k < total ? result[total - k] : plus(divided[k], old[k]);
                if (result[k] == ZERO) continue;
                terms.emplace_back(*line, result[k]);
                terms.back().first[i] = k, terms.back().first[i + 1] = total - k;
            }
            require_room(terms);
            old += total + 1;
            circuit.clock.tick(total * line->size());
        }
    }
};

}  // namespace mlq

// The quasisymmetric Macdonald functions, from ASEP polynomials in as many variables as they have cells.
//
// Most entries of such an index are 0, and the polynomial is symmetric in the variables of each run of zeros. So it is
// kept folded: only the terms whose exponents decrease along each run are stored. A step first unfolds the variables
// that it touches, and folds them again afterwards.

#pragma once

#include <utility>

#include "hecke.hpp"

namespace mlq {

class Folded : public Hecke {
    vector<bool> is_zero;  // for each entry of the index

    // Let the variable at one end of its run take each exponent of the run.
    void unfold(size_t place) {
        size_t first = place, last = place;
        while (is_zero[place] && first && is_zero[first - 1]) first--;
        while (is_zero[place] && last + 1 < is_zero.size() && is_zero[last + 1]) last++;
        for (size_t k = terms.size(); first < last && k--;) {
            auto term = terms[k];
            Exponents& exponents = term.first;
            for (size_t step = 1; step <= last - first; step++) {
                char16_t& other = exponents[place == first ? first + step : last - step];
                if (other == exponents[place]) continue;
                std::swap(other, exponents[place]);
                terms.push_back(term);
            }
            require_room(terms);
            circuit.clock.tick(exponents.size());
        }
    }

    template <class Test>
    void drop(Test is_dropped) {
        auto test = [&](const auto& term) { return is_dropped(term.first); };
        terms.erase(std::remove_if(terms.begin(), terms.end(), test), terms.end());
    }

    // Join the runs that meet between this place and the next.
    void fold(size_t place) {
        if (place + 1 < is_zero.size() && is_zero[place] && is_zero[place + 1])
            drop([&](const Exponents& exponents) { return exponents[place] < exponents[place + 1]; });
    }

    void add_to(Terms& total) {
        std::unordered_map<Exponents, size_t> places;
        for (size_t k = 0; k < total.size(); k++) places[total[k].first] = k, circuit.clock.tick(10);
        for (auto& [exponents, value] : terms) {
            auto [place, is_new] = places.try_emplace(exponents, total.size());
            if (is_new) total.emplace_back(exponents, ZERO);
            total[place->second].second = plus(total[place->second].second, value);
            circuit.clock.tick(10);
        }
        require_room(total);
    }

public:
    Folded(Circuit& circuit, Powers& powers, const vector<int>& start, bool at_zero, size_t most)
        : Hecke(circuit, powers, start, at_zero, most) {
        for (int entry : start) is_zero.push_back(!entry);
    }

    void shift(int last) override {
        unfold(is_zero.size() - 1);
        Hecke::shift(last);
        is_zero.pop_back();
        is_zero.insert(is_zero.begin(), false);
    }

    // The entry at i must not be 0.
    void swap(size_t i, int a, int b) override {
        if (is_zero[i]) throw std::invalid_argument("a swap moves a 0 to the right");
        unfold(i + 1);
        Hecke::swap(i, a, b);
        is_zero[i] = is_zero[i + 1], is_zero[i + 1] = false;
        if (i) fold(i - 1);
    }

    // Start from f(gamma, 0, ..., 0), and sum the f that have the parts of gamma in their order. Keep the terms in which
    // no exponent follows a 0. The places are filled from the left: each keeps the next part, or gets a 0 that passes
    // all those that are left. No later step touches that variable, so its exponent can be tested at once.
    void spread_parts() {
        const size_t n = is_zero.size(), parts = std::count(is_zero.begin(), is_zero.end(), false);
        vector<Terms> waiting(parts + 1);  // by the number of parts that are left
        waiting[parts] = std::move(terms);
        for (size_t place = 0; place < n; place++) {
            auto has_gap = [&](const Exponents& exponents) {
                return !exponents[place] && exponents.find_first_not_of(char16_t(0), place) != Exponents::npos;
            };
            for (size_t left = 0; left <= std::min(parts, n - place); left++) {
                if (left) {
                    terms = waiting[left];
                    add_to(waiting[left - 1]);
                }
                terms = std::exchange(waiting[left], {});
                if (place + left == n) continue;
                for (size_t i = 0; i < n; i++) is_zero[i] = i >= place + left;
                if (!left) unfold(place);
                for (size_t i = place + left; i-- > place;) swap(i, 0, 0);
                drop(has_gap);
                waiting[left] = std::move(terms);
            }
        }
        terms = std::move(waiting[0]);
    }
};

}  // namespace mlq

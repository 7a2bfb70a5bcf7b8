// The sum over the paired queues of a few species, site by site, written into a circuit.
//
// Species count from 0 for the largest label, and rows from 0 at the top, so that row j holds the species up to j.
// Under each row but the last, the balls of each species wait in a line. See _particles/sums/site_by_site.py.

#pragma once

#include <map>
#include <numeric>

#include "circuit.hpp"

namespace mlq {

class MatrixProduct {
    Circuit& circuit;
    const vector<int> numbers;  // of the balls of each species
    const int k;                // the number of species, which also stands for no ball
    // For each line, the weight with which it lets a ball pass or takes it, by its count plus what it has grown.
    const vector<vector<u32>> passing, taking;
    vector<vector<int>> columns;  // the species in each row of one site
    // A state counts the balls that each row still lacks. It is one number, with a digit for each row and species.
    vector<vector<size_t>> strides;
    size_t states = 1;
    Table weights;

    // Pass from the digits of one state to those of the next.
    void count_up(vector<vector<int>>& lacks) const {
        for (int j = 0; j < k; j++)
            for (int z = 0; z <= j; z++) {
                if (lacks[j][z]++ < numbers[z]) return;
                lacks[j][z] = 0;
            }
    }

    u32 weight(const vector<int>& column, const vector<vector<int>>& lacks) {
        u32 product = ONE;
        for (int j = 0, line = 0; j + 1 < k; j++)
            for (int z = 0; z <= j; z++, line++) {
                int above = column[j], below = column[j + 1], level = numbers[z] + lacks[j + 1][z] - lacks[j][z];
                if (below == k || z > below || (z == below && below == above)) continue;
                product = circuit.times(product, (z < below ? passing : taking)[line][level]);
            }
        return product;
    }

    using Question = vector<vector<u32>>;
    using Variant = std::pair<size_t, vector<u32>>;  // which sums follow, and the flags of this site

    vector<vector<u32>> one_site(const vector<vector<u32>>& later, const vector<Variant>& variants, u32 ball, int before,
                                 int left) {
        vector<vector<u32>> found(variants.size(), vector<u32>(states, ZERO));
        vector<vector<int>> lacks(k, vector<int>(k));
        vector<vector<Term>> terms(variants.size());
        vector<u32> powers{ONE};
        for (int j = 0; j < k; j++) powers.push_back(circuit.times(powers.back(), ball));
        for (size_t state = 0; state < states; state++, count_up(lacks)) {
            bool is_possible = true;
            for (int j = 0, size = 0; j < k && is_possible; j++) {
                const int total = std::accumulate(lacks[j].begin(), lacks[j].end(), 0);
                size += numbers[j];
                is_possible = total <= left && size - total <= before;
            }
            circuit.clock.tick(k);
            if (!is_possible) continue;
            u64 levels = 0;
            for (int j = 0; j + 1 < k; j++)
                for (int z = 0; z <= j; z++) levels = levels * (2 * numbers[z] + 1) + numbers[z] + lacks[j + 1][z] - lacks[j][z];
            for (size_t c = 0; c < columns.size(); c++) {
                const vector<int>& column = columns[c];
                bool fits = true;
                size_t next = state, balls = 0;
                for (int j = 0; j < k && fits; j++)
                    if (column[j] < k) fits = lacks[j][column[j]], next -= strides[j][column[j]], balls++;
                u32 own = ZERO;
                for (size_t v = 0; v < variants.size() && fits; v++) {
                    const u32 rest = later[variants[v].first][next];
                    if (rest == ZERO || !variants[v].second[column.back()]) continue;
                    if (own == ZERO) own = weights.remember(levels * columns.size() + c, [&] { return weight(column, lacks); });
                    terms[v].push_back({circuit.times(own, powers[balls]), rest});
                }
            }
            for (size_t v = 0; v < variants.size(); v++) found[v][state] = circuit.sum(terms[v]), terms[v].clear();
        }
        return found;
    }

public:
    MatrixProduct(Circuit& circuit, const vector<int>& numbers, const vector<vector<u32>>& passing,
                  const vector<vector<u32>>& taking)
        : circuit(circuit), numbers(numbers), k(numbers.size()), passing(passing), taking(taking), columns(1), strides(k) {
        for (int j = 0; j < k; j++) {
            vector<vector<int>> longer;
            for (const vector<int>& column : columns)
                for (int z = 0; z <= k; z++)
                    if (z == k || z <= std::min(j, j ? column.back() : j)) longer.emplace_back(column).push_back(z);
            columns.swap(longer);
            for (int z = 0; z <= j; z++) {
                strides[j].push_back(states);
                if (u64(states) * (numbers[z] + 1) >> 32) throw std::overflow_error("there are too many states");
                states *= numbers[z] + 1;
            }
        }
    }

    // Sum for each question. It has, for each site, a flag for each thing that the last row may hold there. `balls` has
    // the weight of a ball at each site. Questions that agree on the last sites share their work.
    vector<u32> sums(const vector<u32>& balls, const vector<Question>& questions) {
        // Going backwards, each of these holds the sums over the sites that follow.
        vector<vector<u32>> later(1, vector<u32>(states, ZERO));
        later[0][0] = ONE;
        vector<size_t> places(questions.size(), 0);
        for (size_t site = balls.size(); site--;) {
            std::map<Variant, size_t> numbered;
            vector<Variant> variants;
            for (size_t i = 0; i < questions.size(); i++) {
                auto [entry, is_new] = numbered.try_emplace({places[i], questions[i][site]}, variants.size());
                if (is_new) variants.push_back(entry->first);
                places[i] = entry->second;
            }
            later = one_site(later, variants, balls[site], int(site), int(balls.size() - site));
        }
        vector<u32> found;
        for (size_t place : places) found.push_back(later[place][states - 1]);
        return found;
    }
};

}  // namespace mlq

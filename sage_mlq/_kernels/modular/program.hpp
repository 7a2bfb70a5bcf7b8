// A finished circuit, ready to run at sixteen points at a time.

#pragma once

#include <utility>

#include "circuit.hpp"

namespace mlq {

class Program {
    static constexpr u32 CHAINS = 4;
    static constexpr size_t NEIGHBOURS = 512;
    u32 size = FIRST_FREE;

    void run(Stage stage, Lanes* values, Prime prime, Instructions vectors, Clock& clock) const {
        const Term* next = terms[stage].data();
        for (Step step : steps[stage]) {
            dot(values[step.target], Registers{values, next}, step.count, prime, vectors);
            next += step.count;
            clock.tick(step.count);
        }
    }

    struct Placed {
        Step step;
        size_t start;  // of its terms
        u64 turn;
    };

    // Among a few hundred neighbours, put those first that need none of the others, and those together that have
    // equally many terms. The processor then overlaps the steps, and foresees where each ends.
    static vector<Placed> scheduled(const Circuit& circuit, Stage stage, Clock& clock) {
        const vector<Term>& given = circuit.terms[stage];
        vector<Placed> found;
        vector<u32> depths(circuit.size, 0);
        size_t start = 0, first = 0;
        found.reserve(circuit.steps[stage].size());
        for (Step step : circuit.steps[stage]) {
            u32 depth = 0;
            for (size_t k = start; k < start + step.count; k++)
                depth = std::max({depth, depths[given[k].left], depths[given[k].right]});
            depths[step.target] = depth + 1;
            found.push_back({step, start, u64(depth) << 32 | step.count});
            start += step.count;
            clock.tick(step.count);
            if (found.size() - first < NEIGHBOURS && found.size() < circuit.steps[stage].size()) continue;
            std::sort(found.begin() + first, found.end(), [](auto& a, auto& b) { return a.turn < b.turn; });
            for (; first < found.size(); first++) depths[found[first].step.target] = 0;
        }
        if (start != given.size()) throw std::invalid_argument("the circuit was left unfinished");
        return found;
    }

public:
    vector<Step> steps[2];
    vector<Term> terms[2];
    vector<Term> inversions;
    vector<u32> outputs;

    // Values that are not needed at the same time share a register, so that far more of them stay in the cache.
    // Going backwards, a value takes a register at its last use, and gives it up at the step that computes it.
    // A step whose value has no use is left out.
    Program(const Circuit& circuit, const vector<u32>& wanted) : outputs(wanted) {
        Clock clock;
        vector<u32> places(circuit.size, ZERO), idle;
        auto rename = [&](u32 name) {
            if (name < FIRST_FREE) return name;
            if (places[name] == ZERO) {
                if (idle.empty()) idle.push_back(size++);
                places[name] = idle.back();
                idle.pop_back();
            }
            return places[name];
        };
        auto copy_stage = [&](Stage stage) {
            const vector<Term>& given = circuit.terms[stage];
            const vector<Placed> order = scheduled(circuit, stage, clock);
            steps[stage].reserve(order.size());
            terms[stage].reserve(given.size());
            for (auto placed = order.rbegin(); placed != order.rend(); placed++) {
                const Step step = placed->step;
                if (places[step.target] == ZERO) continue;
                steps[stage].push_back({places[step.target], step.count});
                idle.push_back(places[step.target]);
                for (size_t k = placed->start + step.count; k-- > placed->start;)
                    terms[stage].push_back({rename(given[k].left), rename(given[k].right)});
                clock.tick(step.count);
            }
            std::reverse(steps[stage].begin(), steps[stage].end());
            std::reverse(terms[stage].begin(), terms[stage].end());
        };
        for (u32& output : outputs) output = rename(output);
        copy_stage(MAIN);
        for (Term inversion : circuit.inversions)
            if (places[inversion.right] != ZERO) inversions.push_back({rename(inversion.left), places[inversion.right]});
        copy_stage(DIVISORS);
    }

    size_t registers() const { return size_t(size) + 2 * CHAINS; }

    // Run on the values in Q and T. Return a bit for each lane in which a divisor vanished.
    u32 run(Lanes* values, Prime prime, Instructions vectors, Clock& clock) const {
        auto multiply = [&](u32 target, u32 a, u32 b) {
            Term term{a, b};
            dot(values[target], Registers{values, &term}, 1, prime, vectors);
        };
        run(DIVISORS, values, prime, vectors, clock);
        // Invert the product of all divisors, and take it apart again. Several products keep the processor busy.
        const u32 chains = u32(std::min<size_t>(CHAINS, (inversions.size() + 255) / 256)), base = size + CHAINS;
        std::fill_n(values + size, chains, values[ONE]);
        for (size_t k = 0, c = 0; k < inversions.size(); k++, c = c + 1 < chains ? c + 1 : 0) {
            values[inversions[k].right] = values[size + c];
            multiply(size + c, size + c, inversions[k].left);
            clock.tick(1);
        }
        u32 bad = 0;
        for (u32 c = 0; c < chains; c++) {
            for (int i = 0; i < LANES; i++) bad |= u32(values[size + c].at[i] == 0) << i;
            values[base + c] = std::exchange(values[size + c], values[ONE]);
        }
        for (u32 e = prime.p - 2; e; e >>= 1)
            for (u32 c = 0; c < chains; c++) {
                if (e & 1) multiply(size + c, size + c, base + c);
                multiply(base + c, base + c, base + c);
            }
        for (size_t k = inversions.size(), c = chains ? k % chains : 0; k--;) {
            c = (c ? c : chains) - 1;
            multiply(inversions[k].right, inversions[k].right, size + c);
            multiply(size + c, size + c, inversions[k].left);
            clock.tick(1);
        }
        run(MAIN, values, prime, vectors, clock);
        return bad;
    }
};

}  // namespace mlq

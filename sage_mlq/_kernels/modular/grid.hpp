// Running a circuit at the points of a layout modulo each of several primes, and interpolating its outputs.
#pragma once

#include <deque>
#include <new>

#include "layout.hpp"
#include "polynomials.hpp"
#include "program.hpp"
#include "team.hpp"

namespace mlq {

struct Means {
    int vectors = AVX512;        // the widest instructions that are allowed
    size_t threads = 1;
    PyObject* report = nullptr;  // if given, it is called now and then with the share of the work that is done
};

class GridRun {
    // The work modulo one prime. The lanes of `grid` are the outputs.
    struct Round {
        Points points;
        u32 scale;
        vector<Sample> samples = {};
        vector<u32> bad = {};  // for each batch of samples, the lanes in which a divisor vanished
        LaneArray grid = {};
        vector<u32> along_q = {}, along_t = {}, found = {};

        size_t batches() const { return (samples.size() + LANES - 1) / LANES; }
    };

    const Program& program;
    const Layout& layout;
    const Means means;
    const Instructions vectors;
    const size_t count, blocks, width, height, area, kept_lines;
    vector<LaneArray> registers;  // for each thread
    std::mt19937 random{1};
    Clock clock;
    double share_done = 0, share_of_wave = 0;

    // Touching gigabytes at once would keep an interrupt waiting.
    template <class Array>
    void grow(Array& values, size_t size) {
        values.reserve(size);
        while (values.size() < size) {
            values.resize(std::min(size, values.size() + (1 << 16)));
            clock.tick(1 << 16);
        }
    }

    void report(double share) {
        if (!means.report) return;
        PyObject* result = PyObject_CallFunction(means.report, "d", share_done + share * share_of_wave);
        if (!result) throw std::runtime_error("interrupted");
        Py_DECREF(result);
    }

    void run_batch(Round& round, size_t batch, Lanes* values, Clock& own_clock) {
        const Prime prime = round.points.prime;
        const Sample* samples = &round.samples[batch * LANES];
        const int filled = int(std::min<size_t>(LANES, round.samples.size() - batch * LANES));
        Lanes weights;
        values[ZERO] = Lanes{};
        std::fill_n(values[ONE].at, LANES, prime.montgomery(1));
        std::fill_n(values[MINUS_ONE].at, LANES, prime.montgomery(prime.p - 1));
        for (int i = 0; i < LANES; i++) {
            const Sample& sample = samples[std::min(i, filled - 1)];
            values[Q].at[i] = prime.montgomery(sample.q);
            values[T].at[i] = prime.montgomery(sample.t);
            weights.at[i] = prime.montgomery(sample.weight);
        }
        round.bad[batch] = program.run(values, prime, vectors, own_clock);
        const bool is_weighted = layout.path == MONOMIAL || !layout.mirror.empty();
        for (size_t k = 0; k < count; k++) {
            Lanes value = values[program.outputs[k]];
            for (int i = 0; i < filled && is_weighted; i++) value.at[i] = prime.reduced(u64(value.at[i]) * weights.at[i]);
            for (int i = 0; i < filled; i++)
                round.grid[k / LANES * area + samples[i].j * width + samples[i].i].at[k % LANES] = value.at[i];
            if (layout.mirror.empty()) continue;
            const size_t other = layout.mirror[k];
            for (int i = 0; i < filled; i++)
                round.grid[other / LANES * area + samples[i].i * width + samples[i].j].at[other % LANES] =
                    prime.minus(0, value.at[i]);
        }
        own_clock.tick(count);
    }

    // A divisor that vanishes in every lane does so because of a given value, and would again.
    void require_hope(u32 bad) const {
        if (bad == (u32(1) << LANES) - 1 && !(layout.q.is_free() && layout.t.is_free()))
            throw std::range_error("a divisor vanishes at the given values");
    }

    // These rounds have equally many samples.
    void run_samples(const vector<Round*>& rounds) {
        const size_t batches = rounds[0]->batches(), tasks = rounds.size() * batches;
        for (Round* round : rounds) round->bad.assign(batches, 0);
        auto task = [&](size_t index, size_t member, Clock& own_clock) {
            Round& round = *rounds[index / batches];
            run_batch(round, index % batches, registers[member].data(), own_clock);
            if (!member) require_hope(round.bad[index % batches]);
        };
        Team::run(registers.size(), tasks, clock, task, [&](size_t done) { report(double(done) / tasks); });
    }

    vector<u32> bad_lines(const Round& round) {
        vector<u32> lines;
        for (size_t k = 0; k < round.samples.size(); k++) {
            const u32 bad = round.bad[k / LANES], j = round.samples[k].j;
            require_hope(bad);
            if (bad >> k % LANES & 1 && (lines.empty() || lines.back() != j)) lines.push_back(j);
        }
        replaced += lines.size();
        return lines;
    }

    void draw_all(Round& round) {
        vector<u32> lines(height);
        for (size_t j = 0; j < height; j++) lines[j] = u32(j);
        round.points.draw_q(random);
        round.samples = round.points.draw_lines(lines, random, clock);
    }

    // Replace each line of constant t that has a bad point. If a line keeps failing, a value of q is to blame.
    void mend(Round& round) {
        const bool may_move = layout.t.is_free() && (height > 1 || !layout.q.is_free());
        for (int attempt = 1;; attempt++) {
            const vector<u32> lines = bad_lines(round);
            if (lines.empty()) return;
            if (attempt == 2000) throw std::invalid_argument("the primes are too small to avoid the poles");
            if (may_move && attempt % 20)
                round.samples = round.points.draw_lines(lines, random, clock);
            else
                draw_all(round);
            run_samples({&round});
        }
    }

    vector<u32> matrix_along(const Axis& axis, const vector<u32>& points, size_t rows, u32 scale, Prime prime) {
        if (axis.is_free()) return lagrange(points, rows, scale, prime, clock);
        vector<u32> diagonal(axis.size * axis.size);
        for (size_t i = 0; i < axis.size; i++) diagonal[i * axis.size + i] = scale;
        return diagonal;
    }

    void interpolate_column(Round& round, size_t block, size_t i, Lanes* spare, Clock& own_clock) {
        Lanes* column = &round.grid[block * area + i];
        for (size_t j = 0; j < height; j++) spare[j] = column[j * width];
        for (size_t k = 0; k < kept_lines; k++) {
            dot(column[k * width], Combination{&round.along_t[k * height], spare, 1}, height, round.points.prime, vectors);
            own_clock.tick(height);
        }
    }

    void interpolate_line(Round& round, size_t block, size_t j, Lanes* spare, Clock& own_clock) {
        const Lanes* line = &round.grid[block * area + j * width];
        for (size_t k = 0; k < width; k++) {
            dot(spare[k], Combination{&round.along_q[k * width], line, 1}, width, round.points.prime, vectors);
            own_clock.tick(width);
        }
        for (size_t lane = 0; lane < LANES && block * LANES + lane < count; lane++) {
            u32* found = &round.found[((block * LANES + lane) * kept_lines + j) * width];
            for (size_t k = 0; k < width; k++) found[k] = spare[k].at[lane];
        }
    }

    // The pass along q also leaves Montgomery's form.
    void interpolate(Round& round) {
        const Prime prime = round.points.prime;
        round.along_t = matrix_along(layout.t, round.points.ts, kept_lines, prime.montgomery(1), prime);
        round.along_q = matrix_along(layout.q, round.points.qs, width, round.scale, prime);
        grow(round.found, count * kept_lines * width);
        const size_t members = double(blocks) * area * (width + kept_lines) > 1e6 ? registers.size() : 1;
        auto column = [&](size_t index, size_t member, Clock& own_clock) {
            interpolate_column(round, index / width, index % width, registers[member].data(), own_clock);
        };
        auto line = [&](size_t index, size_t member, Clock& own_clock) {
            interpolate_line(round, index / kept_lines, index % kept_lines, registers[member].data(), own_clock);
        };
        Team::run(members, blocks * width, clock, column, [](size_t) {});
        Team::run(members, blocks * kept_lines, clock, line, [](size_t) {});
    }

public:
    Polynomials polynomials;
    size_t replaced = 0;  // lines of the grid that had a bad point

    // Each output is multiplied by a number whose residues are `scales`.
    GridRun(const Program& given, const Layout& where, const vector<u32>& moduli, const vector<u32>& scales, Means how)
        : program(given), layout(where), means(how), vectors(Instructions(std::clamp<int>(how.vectors, PORTABLE, widest()))),
          count(given.outputs.size()), blocks((count + LANES - 1) / LANES), width(where.q.size), height(where.t.size),
          area(width * height), kept_lines(where.path == LINE ? 1 : height), polynomials(width, kept_lines) {
        if (double(count + LANES + width + height) * width * height > 1e15) throw std::bad_alloc();
        const size_t batches = (area + LANES - 1) / LANES;
        registers.resize(std::clamp<size_t>(means.threads, 1, batches * moduli.size()));
        for (LaneArray& values : registers) grow(values, std::max({program.registers(), width, height}));
        // A small grid keeps the threads busy only if several primes run at once.
        const size_t wave = 1 + 32 * (registers.size() - 1) / batches;
        for (size_t first = 0; first < moduli.size(); first += wave) {
            std::deque<Round> rounds;
            vector<Round*> all;
            for (size_t m = first; m < std::min(moduli.size(), first + wave); m++) {
                all.push_back(&rounds.emplace_back(Round{Points(layout, m, Prime(moduli[m])), scales[m]}));
                grow(rounds.back().grid, blocks * area);
                draw_all(rounds.back());
            }
            share_done = double(first) / moduli.size();
            share_of_wave = double(rounds.size()) / moduli.size();
            run_samples(all);
            for (Round& round : rounds) {
                mend(round);
                interpolate(round);
                polynomials.add_prime(round.points.prime, std::move(round.found));
            }
        }
        registers.clear();
    }
};

}  // namespace mlq

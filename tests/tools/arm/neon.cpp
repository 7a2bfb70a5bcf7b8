// Hold the NEON path of the engine against the portable one, and both against plain integers.
//
// With the arguments (source, instructions, terms), do one sum of products instead, whose instructions are counted.

#include <cstdio>
#include <numeric>
#include <string>

#include "expansions.hpp"
#include "folded.hpp"
#include "grid.hpp"
#include "matrix_product.hpp"
#include "profiles.hpp"

using namespace mlq;

namespace {

constexpr size_t MOST_TERMS = 128;
const vector<u32> PRIMES{3, 10007, 536870923, 1073741783, 1073741789};
std::mt19937 generator{1};

void require(bool holds, const char* what) {
    if (holds) return;
    std::fprintf(stderr, "failed: %s\n", what);
    std::exit(1);
}

// Factors for each source. Those that need no alignment start one entry late.
struct Factors {
    LaneArray values = LaneArray(2 * MOST_TERMS + 1);
    vector<Term> terms;

    Factors() {
        for (u32 k = 0; k < MOST_TERMS; k++) terms.push_back({k, u32(2 * MOST_TERMS - k)});
    }
    u32* entries() { return reinterpret_cast<u32*>(values.data()); }
    Registers registers() { return {values.data(), terms.data()}; }
    Combination combination() { return {entries() + 1, values.data(), 2}; }
    TwoRows rows() { return {entries() + 1, entries() + MOST_TERMS * LANES + 1}; }
};

template <class Source>
void check_sums(Source source, Prime prime) {
    for (size_t count = 0; count <= MOST_TERMS; count += count < 4 * BATCH ? 1 : BATCH) {
        Lanes portable, neon;
        dot(portable, source, count, prime, PORTABLE);
        dot(neon, source, count, prime, NEON);
        for (int i = 0; i < LANES; i++) {
            u64 sum = 0;
            for (size_t k = 0; k < count; k++) sum = (sum + u64(lane(source.left(k), i)) * source.right(k).at[i]) % prime.p;
            require(neon.at[i] == portable.at[i], "a sum differs between the paths");
            require(neon.at[i] < prime.p && (u64(neon.at[i]) << 32) % prime.p == sum, "a sum is wrong");
        }
    }
}

// The residues are all the largest, or near it, or at either end, or anywhere.
void check_lanes() {
    Factors factors;
    for (u32 p : PRIMES)
        for (int round = 0; round < 61; round++) {
            std::generate_n(factors.entries(), factors.values.size() * LANES, [&]() -> u32 {
                if (!round) return p - 1;
                if (round % 3 == 0) return p - 1 - generator() % std::min(p, 1u << round / 3);
                return round % 3 == 1 ? generator() % 2 * (p - 1) : generator() % p;
            });
            check_sums(factors.registers(), Prime(p));
            check_sums(factors.combination(), Prime(p));
            check_sums(factors.rows(), Prime(p));
            Lanes apart;
            dot(apart, factors.registers(), BATCH + 1, Prime(p), PORTABLE);
            dot(factors.values[0], factors.registers(), BATCH + 1, Prime(p), NEON);
            require(std::equal(apart.at, apart.at + LANES, factors.values[0].at), "a sum cannot replace one of its factors");
        }
}

// The coefficient of x_1 ... x_10 in the modified Macdonald function of (4, 3, 2, 1), whose terms add up to 10!.
vector<i64> modified_coefficient(Instructions vectors) {
    Circuit circuit(1 << 24);
    Powers powers(circuit);
    Shapes shapes(circuit.clock);
    Expansions modified(MODIFIED, circuit, powers, shapes, {});
    const Program program(circuit, {modified.coefficient(shapes.number_of({4, 3, 2, 1}), shapes.number_of(Parts(10, 1)))});
    Layout layout;
    layout.q.size = layout.t.size = 11;
    const GridRun run(program, layout, {PRIMES[4], PRIMES[1]}, {1, 1}, Means{vectors, 2});
    vector<i64> found;
    for (size_t place = 0; place < 11 * 11; place++) {
        i64 digits[2];
        require(run.polynomials.digits(place, digits) < 2, "a coefficient is too large");
        found.push_back(digits[0]);
    }
    return found;
}

vector<u32> profile(Instructions vectors) {
    const u32 p = PRIMES[4], zeros = 3, signs = 40;
    vector<u32> places((zeros + 1) * 4 * (signs + 1)), values;
    std::iota(places.begin(), places.end(), 0);
    for (u32 place : places) values.push_back(p - 1 - place * place);
    Profiles profiles(zeros, signs, places, vectors);
    profiles.run(p, values, vector<u32>(signs + 1, p - 1));
    return profiles.ones;
}

template <class Source>
__attribute__((noinline)) u32 counted(Source source, size_t count, Instructions vectors) {
    Lanes out;
    dot(out, source, count, Prime(PRIMES[4]), vectors);
    asm volatile("" : : "r"(&out) : "memory");
    return out.at[0];
}

}  // namespace

int main(int count, char** arguments) {
    require(widest() == NEON, "the NEON path is not compiled in");
    if (count == 4) {
        Factors factors;
        const Instructions vectors = std::string(arguments[2]) == "neon" ? NEON : PORTABLE;
        const size_t terms = std::min<size_t>(MOST_TERMS, std::stoul(arguments[3]));
        if (std::string(arguments[1]) == "circuit") return counted(factors.registers(), terms, vectors);
        return counted(factors.combination(), terms, vectors);
    }
    check_lanes();
    const vector<i64> coefficient = modified_coefficient(NEON);
    require(coefficient == modified_coefficient(PORTABLE), "a polynomial differs between the paths");
    require(std::accumulate(coefficient.begin(), coefficient.end(), i64(0)) == 3628800, "a polynomial is wrong");
    require(profile(NEON) == profile(PORTABLE) && profile(NEON).front(), "a profile differs between the paths");
}

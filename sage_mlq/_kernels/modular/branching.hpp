// The weights of the branching rules.
//
// The coefficient L(shape, nu) of a monomial is the sum of weight(shape, rest) L(rest, nu without its first part),
// over the shapes `rest` with that many cells fewer. The families differ only in the weight.

#pragma once

#include <map>
#include <unordered_map>

#include "powers.hpp"
#include "shapes.hpp"

namespace mlq {

// In the family CHARACTERS, L(shape, nu) is the scalar product of a Schur function with a power sum.
enum Family {
    MACDONALD,
    WHITTAKER,
    HALL_LITTLEWOOD,
    INVERTED_IN_Q,  // P at the parameters -1 and 1/q
    INVERTED_IN_T,  // P at the parameters -1 and 1/t
    MODIFIED,
    MODIFIED_AT_ZERO,       // at t = 0
    MODIFIED_AT_MINUS_ONE,  // at t = -1
    SCHUR,
    CHARACTERS,
};

struct Branch {
    u32 rest, weight;
};
using Branches = vector<Branch>;

class Branching {
    Family family;
    Circuit& circuit;
    Powers with_minus_one;  // for the families that have this value for one parameter
    Powers& powers;
    Shapes& shapes;
    std::unordered_map<u64, Branches> known_branches;
    Table cell_sums, skew_shapes, skew_cell_sums;

    bool is_inverted() const { return family == INVERTED_IN_Q || family == INVERTED_IN_T; }

    // 1 - q^a t^b in this family, or 1 if b is 0. Those without t make up a binomial coefficient. If t is inverted, the
    // powers of t that this leaves out cancel in each weight.
    u32 binomial(int a, int b) {
        if (!b || family == WHITTAKER || (family == HALL_LITTLEWOOD && a)) return ONE;
        return is_inverted() ? powers.difference(a, b) : powers.binomial(a, b);
    }

    u32 ratio(u32 above, u32 below) { return circuit.times(above, circuit.inverse(below)); }

    // The sum of q^j t^i over the cells (i, j).
    u32 cell_sum(u32 shape) {
        return cell_sums.remember(shape, [&] {
            vector<Term> terms;
            const Parts& parts = shapes[shape];
            for (size_t i = 0; i < parts.size(); i++)
                for (int j = 0; j < parts[i]; j++) terms.push_back({ONE, powers.monomial(j, int(i))});
            return circuit.sum(terms, DIVISORS);
        });
    }

    // Macdonald, Symmetric Functions and Hall Polynomials, VI.6.24.
    u32 strip_weight(const Parts& shape, const Parts& rest) {
        u32 weight = ONE;
        for (size_t i = 0; i < rest.size() && family != SCHUR; i++) {
            if (family != HALL_LITTLEWOOD)
                weight = circuit.times(weight, powers.gaussian(OF_Q, shape[i] - part(shape, i + 1), shape[i] - rest[i]));
            for (int j = 0; j < rest[i] && rest[i] < shape[i]; j++) {
                int l = leg(rest, i, j), arm = rest[i] - j - 1, outer = shape[i] - j - 1;
                if (l != leg(shape, i, j)) continue;
                u32 first = ratio(binomial(arm, l + 1), binomial(arm + 1, l));
                u32 second = ratio(binomial(outer + 1, l), binomial(outer, l + 1));
                weight = circuit.times(weight, circuit.times(first, second));
            }
        }
        return weight;
    }

    // The modified family where only the variable x is not 0. If that is t, the shapes come conjugated.
    u32 weight_at_zero(Variable x, const Parts& shape, const Parts& rest) {
        u32 weight = ONE;
        for (size_t i = 0; i < shape.size(); i++) {
            int taken = shape[i] - part(rest, i), next = part(rest, i + 1);
            if (!taken) continue;
            const u32 own = circuit.times(powers.gaussian(x, shape[i] - next, taken), powers.power(x, taken * next));
            weight = circuit.times(weight, own);
        }
        return weight;
    }

    // The weight of one cell in the modified family. The quotients that hold only q, or only t, telescope.
    u32 cell_weight(const Parts& shape, const Parts& rest) {
        size_t row = 0;
        while (shape[row] == part(rest, row)) row++;
        const int column = shape[row] - 1, covered = part(shape, row + 1);
        const size_t longer = std::find(shape.begin(), shape.end(), shape[row]) - shape.begin();
        u32 weight = circuit.times(powers.q_integer(OF_Q, shape[row] - covered), powers.q_integer(OF_T, int(row - longer + 1)));
        for (int j = 0; j < covered; j++) {
            int a = column - j - 1, l = leg(rest, row, j);
            weight = circuit.times(weight, ratio(powers.difference(a + 2, l), powers.difference(a + 1, l)));
        }
        for (size_t i = 0; i < longer; i++) {
            int a = rest[i] - column - 1, l = int(row - i - 1);
            weight = circuit.times(weight, ratio(powers.difference(a, l + 2), powers.difference(a, l + 1)));
        }
        return weight;
    }

    // Many pairs of shapes differ by the same cells, and then share one inverse. The cells are numbered row by row.
    u32 skew_cell_sum(u32 shape, u32 rest) {
        const Parts &outer = shapes[shape], &kept = shapes[rest];
        u32 number = 0;
        for (size_t i = 0; i < outer.size(); i++)
            if (outer[i] > part(kept, i))
                for (int entry : {int(i), part(kept, i), outer[i]})
                    number = skew_shapes.remember(pair_key(number, entry), [&] { return u32(skew_shapes.size() + 1); });
        return skew_cell_sums.remember(number, [&] {
            return circuit.sum({{ONE, cell_sum(shape)}, {MINUS_ONE, cell_sum(rest)}}, DIVISORS);
        });
    }

    // Bergeron and Haiman's recursion, from the weights for one cell fewer. Under the size 0, each shape keeps its
    // weights for one cell, times that cell's own monomial.
    Branches many_cells(u32 shape, int size) {
        Branches found;
        if (size == 0) {
            for (Branch one : branches(shape, 1))
                found.push_back({one.rest, circuit.sum({{one.weight, skew_cell_sum(shape, one.rest)}})});
            return found;
        }
        std::map<u32, vector<Term>> sums;
        for (Branch most : branches(shape, size - 1))
            for (Branch last : branches(most.rest, 0)) sums[last.rest].push_back({most.weight, last.weight});
        for (auto& [rest, terms] : sums)
            found.push_back({rest, circuit.sum({{circuit.sum(terms), circuit.inverse(skew_cell_sum(shape, rest))}})});
        return found;
    }

    // At t = -1, two rows of the length k are a factor of the function, (q^2; q^2)_k h_k[X^2 / (1 - q^2)]. With no such
    // pair, the sum of the weights of a skew shape is never 0, and the general recursion serves.
    Branches beside_equal_rows(Parts others, size_t row, int size) {
        const int length = others[row];
        others.erase(others.begin() + row, others.begin() + row + 2);
        const u32 inside = shapes.number_of(others);
        std::map<u32, vector<Term>> sums;
        for (int taken = 0; taken <= std::min(length, size / 2); taken++)
            for (Branch branch : 2 * taken < size ? branches(inside, size - 2 * taken) : Branches{{inside, ONE}}) {
                const u32 rest = shapes.with_part(shapes.with_part(branch.rest, length - taken), length - taken);
                sums[rest].push_back({branch.weight, powers.gaussian(OF_Q, length, taken, 2)});
            }
        Branches found;
        for (auto& [rest, terms] : sums) found.push_back({rest, circuit.sum(terms)});
        return found;
    }

    // The rule of Murnaghan and Nakayama. A border strip from row `top` to row `bottom` has the sign of its height.
    Branches border_strips(const Parts& shape, int size) {
        Branches found;
        for (size_t top = 0; top < shape.size(); top++) {
            Parts rest = shape;
            int left = size;
            for (size_t bottom = top; bottom < shape.size() && left > 0; bottom++) {
                int below = part(shape, bottom + 1);
                if (shape[bottom] - left >= below) {
                    rest[bottom] = shape[bottom] - left;
                    found.push_back({shapes.number_of(rest), (bottom - top) % 2 ? MINUS_ONE : ONE});
                    break;
                }
                rest[bottom] = below - 1;
                left -= shape[bottom] - rest[bottom];
            }
            circuit.clock.tick(shape.size());
        }
        return found;
    }

    bool is_at_zero() const { return family == MODIFIED_AT_ZERO || powers.q == ZERO || powers.t == ZERO; }

    u32 weight_of(const Parts& shape, const Parts& rest) {
        if (has_strips()) return strip_weight(shape, rest);
        if (!is_at_zero()) return cell_weight(shape, rest);
        if (family == MODIFIED && powers.q == ZERO) return weight_at_zero(OF_T, conjugate(shape), conjugate(rest));
        return weight_at_zero(OF_Q, shape, rest);
    }

    // Choose the rows of `rest` from `row` upwards, taking `size` more cells.
    void take(const Parts& shape, Parts& rest, int row, int size, int room, Branches& found) {
        circuit.clock.tick(1);
        if (size > room) return;
        if (row < 0) {
            u32 number = shapes.number_of(rest);
            found.push_back({number, weight_of(shape, shapes[number])});
            return;
        }
        int least = part(has_strips() ? shape : rest, row + 1);
        room -= has_strips() ? shape[row] - least : shape[row];
        for (int kept = std::max({least, shape[row] - size, part(inner, row)}); kept <= shape[row]; kept++) {
            rest[row] = kept;
            take(shape, rest, row - 1, size - shape[row] + kept, room, found);
        }
    }

public:
    const Parts inner;  // no branch takes a cell of this shape

    Branching(Family family, Circuit& circuit, Powers& powers, Shapes& shapes, const Parts& inner = {})
        : family(family), circuit(circuit),
          with_minus_one(circuit, is_inverted() ? MINUS_ONE : Q, family == INVERTED_IN_Q ? Q : is_inverted() ? T : MINUS_ONE),
          powers(is_inverted() || family == MODIFIED_AT_MINUS_ONE ? with_minus_one : powers), shapes(shapes), inner(inner) {}

    // Whether each branch takes a horizontal strip.
    bool has_strips() const { return family < MODIFIED || family == SCHUR; }

    bool is_modified() const { return MODIFIED <= family && family <= MODIFIED_AT_MINUS_ONE; }

    // The ways to take `size` cells, of which there is at least one.
    const Branches& branches(u32 shape, int size) {
        if (auto known = known_branches.find(pair_key(shape, size)); known != known_branches.end()) return known->second;
        Branches found;
        const Parts& parts = shapes[shape];
        const size_t equal_row = std::adjacent_find(parts.begin(), parts.end()) - parts.begin();
        if (family == MODIFIED_AT_MINUS_ONE && size > 1 && equal_row < parts.size()) {
            found = beside_equal_rows(parts, equal_row, size);
        } else if (is_modified() && !is_at_zero() && size != 1) {
            found = many_cells(shape, size);
        } else if (family == CHARACTERS) {
            found = border_strips(parts, size);
        } else {
            Parts rest(parts.size());
            take(parts, rest, int(parts.size()) - 1, size, has_strips() ? part(parts, 0) : cells(parts), found);
        }
        return known_branches[pair_key(shape, size)] = std::move(found);
    }
};

}  // namespace mlq

// Symmetric functions of one degree in a circuit: sums and scalar products by a branching rule, and by the
// determinant of Jacobi and Trudi.

#pragma once

#include "branching.hpp"

namespace mlq {

// The registers of the coefficients, by the numbers of the partitions.
using Vector = std::map<u32, u32>;

// The determinant for s(lambda), expanded along its last column: a sum of sign * h(hook) * s(minor).
struct Cofactor {
    u32 sign;
    int hook;
    u32 minor;
};

inline vector<Cofactor> cofactors(Shapes& shapes, u32 lambda) {
    vector<Cofactor> found;
    const Parts& rows = shapes[lambda];
    for (size_t i = 0; i < rows.size(); i++) {
        Parts minor(rows.begin(), rows.begin() + i);
        for (size_t k = i + 1; k < rows.size(); k++) minor.push_back(rows[k] - 1);
        int passed = int(rows.size() - i - 1);
        found.push_back({passed % 2 ? MINUS_ONE : ONE, rows[i] + passed, shapes.number_of(minor)});
    }
    return found;
}

// The scalar product of a function with h(nu) s(lambda), given its coefficient at each monomial function.
template <class Coefficient>
u32 with_schur(Circuit& circuit, Shapes& shapes, Table& known, Coefficient& coefficient, u32 nu, u32 lambda) {
    if (!lambda) return coefficient(nu);
    return known.remember(pair_key(nu, lambda), [&] {
        vector<Term> terms;
        for (auto [sign, hook, minor] : cofactors(shapes, lambda))
            terms.push_back({sign, with_schur(circuit, shapes, known, coefficient, shapes.with_part(nu, hook), minor)});
        return circuit.sum(terms);
    });
}

inline Vector schur_to_complete(Circuit& circuit, Shapes& shapes, const Vector& schur, int size) {
    // The terms of the coefficient of h(nu) s(lambda), by the size of lambda.
    vector<std::map<std::pair<u32, u32>, vector<Term>>> levels(size + 1);
    for (auto [lambda, value] : schur) levels[size][{0, lambda}].push_back({ONE, value});
    for (int left = size; left > 0; left--)
        for (auto& [pair, terms] : levels[left]) {
            u32 value = circuit.sum(terms);
            for (auto [sign, hook, minor] : cofactors(shapes, pair.second))
                levels[left - hook][{shapes.with_part(pair.first, hook), minor}].push_back({sign, value});
        }
    Vector complete;
    for (auto& [pair, terms] : levels[0]) complete[pair.first] = circuit.sum(terms);
    return complete;
}

class Expansions {
    Circuit& circuit;
    Powers& powers;
    Shapes& shapes;
    Branching branching;
    Table coefficients;

    // Add to `found` the coefficients whose index begins with `start`. What is left of the function is `vector`.
    void expand(const Vector& vector, Parts& start, int left, Vector& found) {
        if (!left) {
            found[shapes.number_of(start)] = vector.begin()->second;
            return;
        }
        for (int size = 1; size <= std::min(left, start.empty() ? left : start.back()); size++) {
            const Vector rest = skewed(vector, size);
            start.push_back(size);
            if (!rest.empty()) expand(rest, start, left - size, found);
            start.pop_back();
        }
    }

    // The indices of a sum of complete functions that share a beginning.
    struct Beginning {
        std::map<int, u32> next;
        u32 value = ZERO;
    };

    using Tree = std::vector<Beginning>;

    Tree tree_of(const Vector& complete) {
        Tree tree(1);
        for (auto [nu, value] : complete) {
            u32 node = 0;
            for (int size : shapes[nu]) {
                node = tree[node].next.try_emplace(size, tree.size()).first->second;
                if (node == tree.size()) tree.emplace_back();
            }
            tree[node].value = value;
        }
        return tree;
    }

    // Skew one function by what follows a beginning, and weigh each function that is left as `ends` says.
    u32 pair(u32 shape, u32 beginning, const Tree& tree, const Vector& ends, Table& known) {
        if (tree[beginning].next.empty())
            return ends.count(shape) ? circuit.times(ends.at(shape), tree[beginning].value) : u32(ZERO);
        return known.remember(pair_key(shape, beginning), [&] {
            std::vector<Term> terms;
            for (auto [size, longer] : tree[beginning].next)
                for (Branch branch : branching.branches(shape, size))
                    terms.push_back({branch.weight, pair(branch.rest, longer, tree, ends, known)});
            return circuit.sum(terms);
        });
    }

    // Skew by the complete function of one part.
    Vector skewed(const Vector& vector, int size) {
        std::map<u32, std::vector<Term>> sums;
        for (auto [shape, value] : vector)
            for (Branch branch : branching.branches(shape, size)) sums[branch.rest].push_back({branch.weight, value});
        Vector found;
        for (auto& [rest, terms] : sums) found[rest] = circuit.sum(terms);
        return found;
    }

    void skew(const Vector& vector, u32 beginning, const Tree& tree, std::map<u32, std::vector<Term>>& sums) {
        for (auto [shape, value] : vector) sums[shape].push_back({tree[beginning].value, value});
        for (auto [size, longer] : tree[beginning].next) skew(skewed(vector, size), longer, tree, sums);
    }

    // The coefficients of the product of z - q^j t^(left - 1 - i) over the cells (i, j) of a strip, from the top down.
    std::vector<u32> strip_polynomial(const Parts& shape, const Parts& rest, int left) {
        std::vector<u32> found{ONE};
        for (size_t i = 0; i < shape.size(); i++)
            for (int j = part(rest, i); j < shape[i]; j++) {
                u32 minus_root = circuit.times(MINUS_ONE, powers.monomial(j, left - 1 - int(i)));
                found.push_back(ZERO);
                for (size_t k = found.size(); --k;) found[k] = circuit.sum({{ONE, found[k]}, {minus_root, found[k - 1]}});
            }
        return found;
    }

    std::map<std::pair<u64, int>, std::vector<u32>> strip_polynomials;
    std::map<int, Table> interpolation_coefficients;

public:
    Expansions(Family family, Circuit& circuit, Powers& powers, Shapes& shapes, const Parts& inner)
        : circuit(circuit), powers(powers), shapes(shapes), branching(family, circuit, powers, shapes, inner) {}

    // One coefficient of the function of `shape`, which has as many cells outside the inner shape as `nu` has.
    u32 coefficient(u32 shape, u32 nu) {
        const bool is_triangular = branching.has_strips() && branching.inner.empty();
        if (!nu || (is_triangular && shape == nu) || (branching.is_modified() && !shapes.tail(nu))) return ONE;
        return coefficients.remember(pair_key(shape, nu), [&]() -> u32 {
            const Parts& parts = shapes[nu];
            if (is_triangular && !dominates(shapes[shape], parts)) return ZERO;
            const Branches& all = branching.branches(shape, parts[0]);
            std::vector<Term> terms;
            terms.reserve(all.size());
            for (Branch branch : all) terms.push_back({branch.weight, coefficient(branch.rest, shapes.tail(nu))});
            return circuit.sum(terms);
        });
    }

    // All coefficients of a combination of the functions of shapes with `size` cells.
    Vector expand(const Vector& vector, int size) {
        Vector found;
        Parts start;
        if (!vector.empty()) expand(vector, start, size, found);
        return found;
    }

    // The scalar products of a combination of complete functions with the functions of the wanted shapes.
    std::vector<u32> pair(const Vector& complete, const std::vector<u32>& wanted) {
        return skew_transposed({{0, ONE}}, complete, wanted);
    }

    // Skew a combination of the functions of the family by a combination of complete functions of one degree.
    Vector skew(const Vector& vector, const Vector& complete) {
        std::map<u32, std::vector<Term>> sums;
        skew(vector, 0, tree_of(complete), sums);
        Vector found;
        for (auto& [shape, terms] : sums)
            if (u32 value = circuit.sum(terms); value != ZERO) found[shape] = value;
        return found;
    }

    // Apply the transpose of the matrix of `skew`, and return the entries at the wanted shapes.
    std::vector<u32> skew_transposed(const Vector& vector, const Vector& complete, const std::vector<u32>& wanted) {
        const Tree tree = tree_of(complete);
        Table known;
        std::vector<u32> found;
        for (u32 shape : wanted) found.push_back(pair(shape, 0, tree, vector, known));
        return found;
    }

    Vector branches(u32 shape, int size) { return skewed({{shape, ONE}}, size); }

    // Okounkov's rule: the coefficient at `nu` of the interpolation polynomial in `left` variables, each of which is
    // scaled by t^(1 - n).
    u32 interpolation_coefficient(u32 shape, u32 nu, int left) {
        if (int(shapes[shape].size()) > left || int(shapes[nu].size()) > left) return ZERO;
        if (!shape) return nu ? ZERO : ONE;
        return interpolation_coefficients[left].remember(pair_key(shape, nu), [&] {
            const int power = part(shapes[nu], 0), spare = cells(shapes[shape]) - cells(shapes[nu]);
            std::vector<Term> terms;
            for (int size = power; size <= std::min(power + spare, shapes[shape][0]); size++)
                for (Branch branch : size ? branching.branches(shape, size) : Branches{{shape, ONE}}) {
                    u32 later = interpolation_coefficient(branch.rest, shapes.tail(nu), left - 1);
                    if (later == ZERO) continue;
                    std::vector<u32>& strip = strip_polynomials[{pair_key(shape, branch.rest), left}];
                    if (strip.empty()) strip = strip_polynomial(shapes[shape], shapes[branch.rest], left);
                    terms.push_back({circuit.times(branch.weight, strip[size - power]), later});
                }
            return circuit.sum(terms);
        });
    }
};

// The Schur coefficients of a function, from a way to its coefficient at each monomial function.
template <class Coefficient>
vector<u32> in_schur(Circuit& circuit, Shapes& shapes, Coefficient coefficient, const vector<u32>& wanted) {
    Table known;
    vector<u32> found;
    for (u32 lambda : wanted) found.push_back(with_schur(circuit, shapes, known, coefficient, 0, lambda));
    return found;
}

inline vector<u32> monomials_to_schur(Circuit& circuit, Shapes& shapes, const Vector& given, const vector<u32>& wanted) {
    return in_schur(circuit, shapes, [&](u32 nu) { return given.count(nu) ? given.at(nu) : u32(ZERO); }, wanted);
}

inline vector<u32> schur_coefficients(Circuit& circuit, Shapes& shapes, Expansions& family, u32 shape,
                                      const vector<u32>& wanted) {
    return in_schur(circuit, shapes, [&](u32 nu) { return family.coefficient(shape, nu); }, wanted);
}

}  // namespace mlq

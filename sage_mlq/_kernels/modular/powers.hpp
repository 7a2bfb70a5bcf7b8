// The registers of integers, of monomials in q and t, and of the binomials by which a circuit may divide.

#pragma once

#include "circuit.hpp"

namespace mlq {

enum Variable { OF_Q, OF_T };

class Powers {
    Circuit& circuit;
    Table constants, monomials, binomials, differences, q_integers, gaussians[2];

public:
    // These may be the registers of numbers. All terms that hold a ZERO drop out of the circuit.
    const u32 q, t;

    explicit Powers(Circuit& circuit, u32 q = Q, u32 t = T) : circuit(circuit), q(q), t(t) {}

    // Built from smaller integers, so that one circuit serves every prime.
    u32 constant(u32 value) {
        if (value < 2) return value ? ONE : ZERO;
        return constants.remember(value, [&] {
            if (value == 2) return circuit.sum({{ONE, ONE}, {ONE, ONE}}, DIVISORS);
            u32 base = value > 1024 ? 1024 : 2;
            return circuit.sum({{constant(base), constant(value / base)}, {ONE, constant(value % base)}}, DIVISORS);
        });
    }

    // q^a t^b
    u32 monomial(int a, int b) {
        if (a + b <= 1) return a ? q : b ? t : ONE;
        return monomials.remember(pair_key(a, b), [&] {
            if (a && b) return circuit.sum({{monomial(a, 0), monomial(0, b)}}, DIVISORS);
            return circuit.sum({{monomial(a / 2, b / 2), monomial(a - a / 2, b - b / 2)}}, DIVISORS);
        });
    }

    u32 power(Variable x, int a) { return x == OF_Q ? monomial(a, 0) : monomial(0, a); }

    // 1 - q^a t^b
    u32 binomial(int a, int b) {
        return binomials.remember(pair_key(a, b), [&] {
            return circuit.sum({{ONE, ONE}, {MINUS_ONE, monomial(a, b)}}, DIVISORS);
        });
    }

    // q^a - t^b
    u32 difference(int a, int b) {
        return differences.remember(pair_key(a, b), [&] {
            return circuit.sum({{ONE, monomial(a, 0)}, {MINUS_ONE, monomial(0, b)}}, DIVISORS);
        });
    }

    // 1 + x + ... + x^(a - 1)
    u32 q_integer(Variable x, int a) {
        if (a < 2) return a ? ONE : ZERO;
        return q_integers.remember(pair_key(x, a), [&] {
            return circuit.sum({{ONE, q_integer(x, a / 2)}, {power(x, a / 2), q_integer(x, a - a / 2)}}, DIVISORS);
        });
    }

    // The binomial coefficient in x^step. Nothing is divided, so x may be a root of unity.
    u32 gaussian(Variable x, int m, int k, int step = 1) {
        k = std::min(k, m - k);
        if (k == 0) return ONE;
        if (k == 1 && step == 1) return q_integer(x, m);
        return gaussians[x].remember(pair_key(m, k << 2 | step), [&] {
            return circuit.sum({{ONE, gaussian(x, m - 1, k - 1, step)}, {power(x, step * k), gaussian(x, m - 1, k, step)}});
        });
    }
};

}  // namespace mlq

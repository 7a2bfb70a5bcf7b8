// Real balls with midpoints of 124 bits and a wide exponent. Each result encloses every value that its inputs allow.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <vector>

namespace mlq::balls {

using i64 = long long;
using u64 = unsigned long long;
using i128 = __int128;
using u128 = unsigned __int128;

constexpr int BITS = 124;
constexpr double UNIT = 0x1p-124;
// This covers the roundings, each of 2^-53 at most, in the few operations on doubles that make one radius.
constexpr double INFLATION = 1 + 0x1p-48;
constexpr i64 LEAST_EXPONENT = -(1LL << 60);

// The numbers within ``radius`` of ``middle * UNIT``, times 2^exponent. The default encloses 0 very tightly.
// A ball is normal if neither of the two exceeds 1 in size, and the larger is about 1.
struct Ball {
    i128 middle = 0;
    double radius = 1;
    i64 exponent = LEAST_EXPONENT;
};

using Balls = std::vector<Ball>;

inline u128 size_of(i128 value) { return value < 0 ? -u128(value) : u128(value); }

inline int bit_length(u128 value) {
    const u64 high = u64(value >> 64);
    return high ? 128 - __builtin_clzll(high) : 64 - __builtin_clzll(u64(value) | 1);
}

// The next two read and write the exponent field of a positive normal double. The calls of libm cost more than a sum.
inline int exponent_of(double value) {
    u64 bits;
    std::memcpy(&bits, &value, sizeof bits);
    return int(bits >> 52) - 1022;
}

inline double power_of_two(int exponent) {
    const u64 bits = u64(exponent + 1023) << 52;
    double value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
}

// Write a ball with an exponent that is higher by ``shift``. Past the last bit, a smaller shift bounds the radius.
inline Ball raised(const Ball& ball, i64 shift) {
    const int bits = int(std::min<i64>(shift, 126));
    return {ball.middle >> bits, ball.radius * power_of_two(-bits) + UNIT, ball.exponent + shift};
}

// The radius must be UNIT at least.
inline Ball normal(Ball ball) {
    ball.radius *= INFLATION;
    const int shift = BITS - std::max(bit_length(size_of(ball.middle)), exponent_of(ball.radius) + BITS);
    if (shift < 0) {
        ball = raised(ball, -shift);
        ball.radius *= INFLATION;
    } else {
        ball = {i128(u128(ball.middle) << shift), ball.radius * power_of_two(shift), ball.exponent - shift};
    }
    if (ball.exponent > -LEAST_EXPONENT) throw std::overflow_error("the exponent of a ball is out of range");
    return ball.exponent < LEAST_EXPONENT - 2 ? Ball{} : ball;
}

// The product is not made normal, since a sum always follows.
inline Ball times(const Ball& a, const Ball& b) {
    const u128 left = size_of(a.middle) << 2, right = size_of(b.middle) << 2;
    const u64 left_high = u64(left >> 64), right_high = u64(right >> 64);
    // Three parts are cut off, each less than one unit.
    const i128 size = i128(u128(left_high) * right_high + (u128(left_high) * u64(right) >> 64) +
                           (u128(right_high) * u64(left) >> 64));
    const double above_a = double(i64(left_high) + 1) * 0x1p-62, above_b = double(i64(right_high) + 1) * 0x1p-62;
    const double radius = above_a * b.radius + a.radius * (above_b + b.radius) + 3 * UNIT;
    return {(a.middle ^ b.middle) < 0 ? -size : size, radius, a.exponent + b.exponent};
}

// Up to four products or normal balls can be added before the sum must be made normal.
inline Ball plus(const Ball& a, const Ball& b) {
    const bool is_first = a.exponent >= b.exponent;
    const Ball& high = is_first ? a : b;
    const Ball& low = is_first ? b : a;
    const Ball moved = raised(low, high.exponent - low.exponent);
    return {high.middle + moved.middle, high.radius + moved.radius, high.exponent};
}

inline Ball from_parts(i64 high, u64 low, double radius, i64 exponent) {
    return normal({i128(u128(u64(high)) << 64 | low), (radius + 1) * UNIT, exponent + BITS});
}

inline i64 high_part(const Ball& ball) { return i64(ball.middle >> 64); }
inline u64 low_part(const Ball& ball) { return u64(ball.middle); }
inline double radius_in_units(const Ball& ball) { return std::ceil(ball.radius / UNIT); }

// Entry i of a diagonal says what v_i gives to v_(i-1), to v_i or to v_(i+1). An empty diagonal is 0.
inline void check_band(const Balls& lower, const Balls& same, const Balls& upper, size_t size) {
    for (const Balls* diagonal : {&lower, &same, &upper})
        if (!diagonal->empty() && diagonal->size() < size) throw std::invalid_argument("a diagonal is too short");
}

inline void forward(const Balls& weights, const Balls& lower, const Balls& same, const Balls& upper, Balls& found) {
    const size_t size = weights.size();
    check_band(lower, same, upper, size);
    found.resize(size + !upper.empty());
    for (size_t i = 0; i < found.size(); i++) {
        Ball sum = !same.empty() && i < size ? times(weights[i], same[i]) : Ball{};
        if (!lower.empty() && i + 1 < size) sum = plus(sum, times(weights[i + 1], lower[i + 1]));
        if (!upper.empty() && i) sum = plus(sum, times(weights[i - 1], upper[i - 1]));
        found[i] = normal(sum);
    }
}

inline void backward(const Balls& values, const Balls& lower, const Balls& same, const Balls& upper, size_t size,
                     Balls& found) {
    check_band(lower, same, upper, size);
    found.resize(size);
    for (size_t i = 0; i < size; i++) {
        Ball sum = !same.empty() && i < values.size() ? times(values[i], same[i]) : Ball{};
        if (!lower.empty() && i && i <= values.size()) sum = plus(sum, times(values[i - 1], lower[i]));
        if (!upper.empty() && i + 1 < values.size()) sum = plus(sum, times(values[i + 1], upper[i]));
        found[i] = normal(sum);
    }
}

inline void add(const Balls& a, const Balls& b, Balls& found) {
    found = a.size() < b.size() ? b : a;
    for (size_t i = 0; i < std::min(a.size(), b.size()); i++) found[i] = normal(plus(a[i], b[i]));
}

inline Ball dot(const Balls& a, const Balls& b) {
    const size_t size = std::min(a.size(), b.size());
    Ball sum;
    for (size_t i = 0; i < size; i++) {
        sum = plus(sum, times(a[i], b[i]));
        if (i % 3 == 2) sum = normal(sum);
    }
    return normal(sum);
}

}  // namespace mlq::balls

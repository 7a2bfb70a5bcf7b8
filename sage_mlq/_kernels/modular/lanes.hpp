// Sums of products modulo a prime below 2^30, at sixteen points side by side.
//
// Values are in Montgomery's form, times 2^32. The instructions are chosen at run time, so one build runs anywhere.

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>
#include <new>
#include <vector>

#if defined(__x86_64__) && defined(__GNUC__)
#define MLQ_AVX2 __attribute__((target("avx2")))
#define MLQ_AVX512 __attribute__((target("avx512f")))
// GCC 12 takes the undefined vectors in its own AVX-512 header for mistakes.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop
#elif defined(__aarch64__) && defined(__ARM_NEON) && defined(__AARCH64EL__)
#define MLQ_NEON
#include <arm_neon.h>
#endif

namespace mlq {

using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = long long;

constexpr int LANES = 16;
// This many products can be added to a sum below 2p * 2^32 without overflow.
constexpr std::size_t BATCH = 8;

// From the narrowest to the widest. No processor has both NEON and AVX2.
enum Instructions { PORTABLE, AVX2, AVX512, NEON = AVX2 };

struct alignas(64) Lanes {
    u32 at[LANES];
};

// Lanes that start anywhere in a row.
struct Unaligned {
    const u32* at;
};

// std::allocator would need the aligned `new`, which clang lacks when it builds for an older macOS.
template <class Value>
struct Aligned {
    using value_type = Value;

    Aligned() = default;
    template <class Other>
    Aligned(const Aligned<Other>&) {}

    Value* allocate(std::size_t count) {
        void* memory = nullptr;
        if (posix_memalign(&memory, alignof(Lanes), count * sizeof(Value))) throw std::bad_alloc();
        return static_cast<Value*>(memory);
    }
    void deallocate(Value* memory, std::size_t) { std::free(memory); }
    bool operator==(const Aligned&) const { return true; }
    bool operator!=(const Aligned&) const { return false; }
};

using LaneArray = std::vector<Lanes, Aligned<Lanes>>;

struct Prime {
    u32 p, minus_inverse, square;  // the last is 2^64 modulo p

    explicit Prime(u32 prime) : p(prime), minus_inverse(1), square(u32((0 - u64(prime)) % prime)) {
        for (int i = 0; i < 5; i++) minus_inverse *= 2 + p * minus_inverse;
    }
    // Divide a number below p * 2^32 by 2^32.
    u32 reduced(u64 x) const {
        u32 value = (x + u64(u32(x) * minus_inverse) * p) >> 32;
        return std::min(value, value - p);
    }
    u32 plus(u32 a, u32 b) const { return std::min(a + b, a + b - p); }
    u32 times(u32 a, u32 b) const { return reduced(u64(montgomery(a)) * b); }
    u32 minus(u32 a, u32 b) const { return a >= b ? a - b : a + p - b; }
    u32 montgomery(u32 a) const { return reduced(u64(a) * square); }
    u32 power(u32 a, u64 exponent) const {
        u32 result = 1;
        for (a = montgomery(a); exponent; exponent >>= 1, a = reduced(u64(a) * a))
            if (exponent & 1) result = reduced(u64(result) * a);
        return result;
    }
    u32 inverse(u32 a) const { return power(a, p - 2); }
};

struct Term {
    u32 left, right;
};

// The two sources of factors: pairs of registers, and a row of a matrix beside evenly spaced vectors.
struct Registers {
    const Lanes* values;
    const Term* terms;
    const Lanes& left(std::size_t k) const { return values[terms[k].left]; }
    const Lanes& right(std::size_t k) const { return values[terms[k].right]; }
};

struct Combination {
    const u32* scalars;
    const Lanes* vectors;
    std::size_t stride;
    u32 left(std::size_t k) const { return scalars[k]; }
    const Lanes& right(std::size_t k) const { return vectors[k * stride]; }
};

inline u32 lane(const Lanes& values, int i) { return values.at[i]; }
inline u32 lane(Unaligned values, int i) { return values.at[i]; }
inline u32 lane(u32 value, int) { return value; }

template <class Source>
void dot_portable(Lanes& out, Source source, std::size_t count, Prime prime) {
    u64 sums[LANES] = {}, high = u64(prime.p) << 32;
    for (std::size_t k = 0; k < count;) {
        for (std::size_t stop = std::min(count, k + BATCH); k < stop; k++)
            for (int i = 0; i < LANES; i++) sums[i] += u64(lane(source.left(k), i)) * source.right(k).at[i];
        for (u64& sum : sums) sum = std::min(sum, sum - 2 * high);
    }
    for (int i = 0; i < LANES; i++) {
        u64 sum = std::min(sums[i], sums[i] - high);
        u32 value = (sum + u64(u32(sum) * prime.minus_inverse) * prime.p) >> 32;
        out.at[i] = std::min(value, value - prime.p);
    }
}

#ifdef MLQ_AVX2

MLQ_AVX2 inline __m256i half(const Lanes& values, int i) {
    return _mm256_load_si256(reinterpret_cast<const __m256i*>(values.at) + i);
}
MLQ_AVX2 inline __m256i half(Unaligned values, int i) {
    return _mm256_loadu_si256(reinterpret_cast<const __m256i*>(values.at + i * LANES / 2));
}
MLQ_AVX2 inline __m256i half(u32 value, int) { return _mm256_set1_epi32(value); }
MLQ_AVX2 inline __m256i folded(__m256i x, __m256i by) { return _mm256_min_epu32(x, _mm256_sub_epi32(x, by)); }

// Eight running sums, those of the even lanes and of the odd ones. An array of them would not stay in registers.
struct Eight {
    __m256i even, odd;

    MLQ_AVX2 void add(__m256i a, __m256i b) {
        even = _mm256_add_epi64(even, _mm256_mul_epu32(a, b));
        odd = _mm256_add_epi64(odd, _mm256_mul_epu32(_mm256_srli_epi64(a, 32), _mm256_srli_epi64(b, 32)));
    }
    MLQ_AVX2 void fold(__m256i by) { even = folded(even, by), odd = folded(odd, by); }
    MLQ_AVX2 __m256i reduced(__m256i p, __m256i inverse) {
        fold(_mm256_slli_epi64(p, 32));
        even = _mm256_add_epi64(even, _mm256_mul_epu32(_mm256_mul_epu32(even, inverse), p));
        odd = _mm256_add_epi64(odd, _mm256_mul_epu32(_mm256_mul_epu32(odd, inverse), p));
        return folded(_mm256_or_si256(_mm256_srli_epi64(even, 32), odd), p);
    }
};

template <class Source>
MLQ_AVX2 void dot_avx2(Lanes& out, Source source, std::size_t count, Prime prime) {
    const __m256i p = _mm256_set1_epi32(prime.p), inverse = _mm256_set1_epi32(prime.minus_inverse);
    const __m256i twice = _mm256_slli_epi64(p, 33), zero = _mm256_setzero_si256();
    Eight first{zero, zero}, second{zero, zero};
    for (std::size_t k = 0; k < count;) {
        for (std::size_t stop = std::min(count, k + BATCH); k < stop; k++) {
            first.add(half(source.left(k), 0), half(source.right(k), 0));
            second.add(half(source.left(k), 1), half(source.right(k), 1));
        }
        first.fold(twice), second.fold(twice);
    }
    _mm256_store_si256(reinterpret_cast<__m256i*>(out.at), first.reduced(p, inverse));
    _mm256_store_si256(reinterpret_cast<__m256i*>(out.at) + 1, second.reduced(p, inverse));
}

MLQ_AVX512 inline __m512i whole(const Lanes& values) { return _mm512_load_si512(values.at); }
MLQ_AVX512 inline __m512i whole(Unaligned values) { return _mm512_loadu_si512(values.at); }
MLQ_AVX512 inline __m512i whole(u32 value) { return _mm512_set1_epi32(value); }
MLQ_AVX512 inline __m512i folded(__m512i x, __m512i by) { return _mm512_min_epu32(x, _mm512_sub_epi32(x, by)); }

template <class Source>
MLQ_AVX512 void dot_avx512(Lanes& out, Source source, std::size_t count, Prime prime) {
    const __m512i p = _mm512_set1_epi32(prime.p), inverse = _mm512_set1_epi32(prime.minus_inverse);
    const __m512i high = _mm512_slli_epi64(p, 32), twice = _mm512_add_epi32(high, high);
    __m512i sums[2] = {};  // the even and the odd lanes
    for (std::size_t k = 0; k < count;) {
        for (std::size_t stop = std::min(count, k + BATCH); k < stop; k++) {
            __m512i a = whole(source.left(k)), b = whole(source.right(k));
            sums[0] = _mm512_add_epi64(sums[0], _mm512_mul_epu32(a, b));
            sums[1] = _mm512_add_epi64(sums[1], _mm512_mul_epu32(_mm512_srli_epi64(a, 32), _mm512_srli_epi64(b, 32)));
        }
        for (__m512i& sum : sums) sum = folded(sum, twice);
    }
    for (__m512i& sum : sums) {
        sum = folded(sum, high);
        sum = _mm512_add_epi64(sum, _mm512_mul_epu32(_mm512_mul_epu32(sum, inverse), p));
    }
    _mm512_store_si512(out.at, folded(_mm512_or_si512(_mm512_srli_epi64(sums[0], 32), sums[1]), p));
}

inline Instructions widest() {
    return __builtin_cpu_supports("avx512f") ? AVX512 : __builtin_cpu_supports("avx2") ? AVX2 : PORTABLE;
}

#elif defined(MLQ_NEON)

inline uint32x4x4_t quarters(const Lanes& values) { return vld1q_u32_x4(values.at); }
inline uint32x4x4_t quarters(Unaligned values) { return vld1q_u32_x4(values.at); }
inline uint32x4x4_t quarters(u32 value) {
    const uint32x4_t each = vdupq_n_u32(value);
    return {{each, each, each, each}};
}
inline uint32x4_t folded(uint32x4_t x, uint32x4_t by) { return vminq_u32(x, vsubq_u32(x, by)); }

// Four running sums, those of two lanes and of the next two. A fold changes only the upper half of each.
struct Four {
    uint64x2_t front = vdupq_n_u64(0), back = vdupq_n_u64(0);

    void add(uint32x4_t a, uint32x4_t b) {
        front = vmlal_u32(front, vget_low_u32(a), vget_low_u32(b));
        back = vmlal_high_u32(back, a, b);
    }
    void fold(uint64x2_t by) {
        front = vreinterpretq_u64_u32(folded(vreinterpretq_u32_u64(front), vreinterpretq_u32_u64(by)));
        back = vreinterpretq_u64_u32(folded(vreinterpretq_u32_u64(back), vreinterpretq_u32_u64(by)));
    }
    // The sums are below 2p * 2^32, so that their quotients by 2^32 are below 3p.
    uint32x4_t reduced(uint32x4_t p, uint32x4_t inverse) {
        add(vmulq_u32(vuzp1q_u32(vreinterpretq_u32_u64(front), vreinterpretq_u32_u64(back)), inverse), p);
        return folded(folded(vuzp2q_u32(vreinterpretq_u32_u64(front), vreinterpretq_u32_u64(back)), p), p);
    }
};

template <class Source>
void dot_neon(Lanes& out, Source source, std::size_t count, Prime prime) {
    const uint32x4_t p = vdupq_n_u32(prime.p), inverse = vdupq_n_u32(prime.minus_inverse);
    const uint64x2_t twice = vdupq_n_u64(u64(prime.p) << 33);
    Four first, second, third, fourth;
    auto add = [&](std::size_t k) {
        const uint32x4x4_t a = quarters(source.left(k)), b = quarters(source.right(k));
        first.add(a.val[0], b.val[0]), second.add(a.val[1], b.val[1]);
        third.add(a.val[2], b.val[2]), fourth.add(a.val[3], b.val[3]);
    };
    // The first terms are less than a batch, so they can wait for the fold of the next one.
    std::size_t k = 0;
    for (; k < count % BATCH; k++) add(k);
    for (; k < count; k += BATCH) {
#pragma GCC unroll 8
        for (std::size_t i = 0; i < BATCH; i++) add(k + i);
        first.fold(twice), second.fold(twice), third.fold(twice), fourth.fold(twice);
    }
    vst1q_u32(out.at, first.reduced(p, inverse));
    vst1q_u32(out.at + 4, second.reduced(p, inverse));
    vst1q_u32(out.at + 8, third.reduced(p, inverse));
    vst1q_u32(out.at + 12, fourth.reduced(p, inverse));
}

// Every 64-bit ARM processor has them.
inline Instructions widest() { return NEON; }

#else

inline Instructions widest() { return PORTABLE; }

#endif

// Set `out`, which may be one of the factors, to the sum of `count` products, divided by 2^32.
template <class Source>
inline void dot(Lanes& out, Source source, std::size_t count, Prime prime, Instructions vectors) {
#ifdef MLQ_AVX2
    if (vectors == AVX512) return dot_avx512(out, source, count, prime);
    if (vectors == AVX2) return dot_avx2(out, source, count, prime);
#elif defined(MLQ_NEON)
    if (vectors == NEON) return dot_neon(out, source, count, prime);
#endif
    dot_portable(out, source, count, prime);
}

}  // namespace mlq

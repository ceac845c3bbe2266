// Exact numbers: integers in one machine word that spill into gmpy2, rationals over them, and
// delta-rationals. This is C++ because a number that may own a Python object needs a destructor.
//
// No operation throws. One that fails, for want of memory, leaves its Python exception set and
// gives 1, so a kernel must call check_numbers() before it acts on what it has computed.
#pragma once

#include <Python.h>

#include <cmath>
#include <cstdint>
#include <utility>

#define LIKELY(condition) __builtin_expect(!!(condition), 1)
#define SLOW_PATH __attribute__((noinline, cold))

namespace exact {

static bool failed = false;

inline int check_numbers() {
    if (LIKELY(!failed)) return 0;
    failed = false;
    if (!PyErr_Occurred()) PyErr_NoMemory();
    return -1;
}

// Importing gmpy2 takes longer than solving a small problem, so it waits for the first spill.
SLOW_PATH static PyObject* gmpy2_function(PyObject*& cached, const char* name) {
    if (!cached) {
        if (PyObject* module = PyImport_ImportModule("gmpy2")) {
            cached = PyObject_GetAttrString(module, name);
            Py_DECREF(module);
        }
    }
    return cached;
}

static PyObject* big_from_int(PyObject* number) {
    static PyObject* mpz = nullptr;
    return gmpy2_function(mpz, "mpz") ? PyObject_CallOneArg(mpz, number) : nullptr;
}

static PyObject* big_gcd(PyObject* left, PyObject* right) {
    static PyObject* gcd = nullptr;
    PyObject* args[] = {left, right};
    return gcd || gmpy2_function(gcd, "gcd") ? PyObject_Vectorcall(gcd, args, 2, nullptr) : nullptr;
}

class Integer {
    // Twice the value; or, with the low bit set, a reference to an mpz of over 62 bits.
    int64_t word;

    static Integer from_word(int64_t word) {
        Integer result;
        result.word = word;
        return result;
    }
    PyObject* big() const { return reinterpret_cast<PyObject*>(word - 1); }
    PyObject* boxed() const { return is_small() ? PyLong_FromLongLong(small()) : Py_NewRef(big()); }
    static bool both_small(const Integer& a, const Integer& b) { return !((a.word | b.word) & 1); }

    // Takes over a reference to an int or an mpz, or the null of a failed call.
    static Integer adopt(PyObject* number) {
        if (number && PyLong_Check(number)) {
            int overflow;
            int64_t word, value = PyLong_AsLongLongAndOverflow(number, &overflow);
            if (!overflow && !__builtin_add_overflow(value, value, &word)) {
                Py_DECREF(number);
                return from_word(word);
            }
            Py_SETREF(number, big_from_int(number));
        }
        if (!number) {
            failed = true;
            return 1;
        }
        if (PyObject_Size(number) > 62) return from_word(reinterpret_cast<int64_t>(number) + 1);
        int64_t value = PyLong_AsLongLong(number);
        Py_DECREF(number);
        return from_word(2 * value);
    }

    SLOW_PATH static Integer spill(binaryfunc operation, const Integer& a, const Integer& b) {
        if (failed) return 1;
        PyObject *left = a.boxed(), *right = b.boxed();
        PyObject* result = left && right ? operation(left, right) : nullptr;
        Py_XDECREF(left);
        Py_XDECREF(right);
        return adopt(result);
    }

    SLOW_PATH static int compare_big(const Integer& a, const Integer& b) {
        PyObject *left = a.boxed(), *right = b.boxed();
        int order = 0;
        if (!left || !right) failed = true;
        else if (PyObject_RichCompareBool(left, right, Py_LT)) order = -1;
        else order = PyObject_RichCompareBool(left, right, Py_GT);
        Py_XDECREF(left);
        Py_XDECREF(right);
        return order;
    }

    SLOW_PATH static Integer multiply_big(const Integer& a, const Integer& b) {
        if (a.is_zero() || b.is_one()) return a;
        return b.is_zero() || a.is_one() ? b : spill(PyNumber_Multiply, a, b);
    }

    SLOW_PATH double approximate_big() const {
        return PyObject_Size(big()) > 1000 ? sign() * 1e300 : PyFloat_AsDouble(big());
    }

    SLOW_PATH void add_big_product(const Integer& a, const Integer& b) { *this = *this + a * b; }

    SLOW_PATH void release() { Py_DECREF(big()); }

public:
    Integer() : word(0) {}
    Integer(int value) : word(2 * int64_t(value)) {}
    Integer(const Integer& other) : word(other.word) {
        if (!is_small()) Py_INCREF(big());
    }
    Integer(Integer&& other) noexcept : word(other.word) { other.word = 0; }
    Integer& operator=(Integer other) noexcept {
        std::swap(word, other.word);
        return *this;
    }
    ~Integer() {
        if (!is_small()) release();
    }

    static Integer from_small(int64_t value) { return from_word(2 * value); }
    static Integer from_python(PyObject* number) { return adopt(PyNumber_Index(number)); }
    PyObject* to_python() const {
        if (check_numbers()) return nullptr;
        return is_small() ? PyLong_FromLongLong(small()) : PyNumber_Long(big());
    }

    bool is_small() const { return LIKELY(!(word & 1)); }
    int64_t small() const { return word >> 1; }
    bool is_zero() const { return word == 0; }
    bool is_one() const { return word == 2; }
    int sign() const { return is_small() ? (word > 0) - (word < 0) : compare_big(*this, 0); }
    void swap(Integer& other) { std::swap(word, other.word); }

    // Always finite, and so far off for a huge number.
    double approximately() const { return is_small() ? small() : approximate_big(); }

    friend int compare(const Integer& a, const Integer& b) {
        return LIKELY(both_small(a, b)) ? (a.word > b.word) - (a.word < b.word) : compare_big(a, b);
    }
    friend bool operator==(const Integer& a, const Integer& b) { return compare(a, b) == 0; }

    friend Integer operator+(const Integer& a, const Integer& b) {
        int64_t word;
        if (LIKELY(both_small(a, b) && !__builtin_add_overflow(a.word, b.word, &word)))
            return from_word(word);
        return spill(PyNumber_Add, a, b);
    }
    friend Integer operator-(const Integer& a, const Integer& b) {
        int64_t word;
        if (LIKELY(both_small(a, b) && !__builtin_sub_overflow(a.word, b.word, &word)))
            return from_word(word);
        return spill(PyNumber_Subtract, a, b);
    }
    friend Integer operator*(const Integer& a, const Integer& b) {
        int64_t word;
        if (LIKELY(both_small(a, b) && !__builtin_mul_overflow(a.word, b.small(), &word)))
            return from_word(word);
        return multiply_big(a, b);
    }
    // A pivot spends its time here, so the common case makes no temporaries.
    void add_product(const Integer& a, const Integer& b) {
        int64_t sum;
        if (LIKELY(!((word | a.word | b.word) & 1) &&
                   !__builtin_mul_overflow(a.word, b.small(), &sum) &&
                   !__builtin_add_overflow(word, sum, &sum)))
            word = sum;
        else
            add_big_product(a, b);
    }
    Integer operator-() const { return Integer() - *this; }

    // Rounds down. The divisor is positive.
    friend Integer operator/(const Integer& a, const Integer& b) {
        if (b.is_one()) return a;
        if (!LIKELY(both_small(a, b))) return spill(PyNumber_FloorDivide, a, b);
        return from_word(2 * (a.small() / b.small() - (a.small() % b.small() < 0)));
    }

    // The second argument is positive.
    friend Integer gcd(const Integer& a, const Integer& b) {
        if (b.is_one() || a.is_zero()) return b;
        if (!LIKELY(both_small(a, b))) return spill(big_gcd, a, b);
        // One division brings the two to a like size, at which Stein's algorithm is the faster.
        uint64_t low = b.small(), high = a.word < 0 ? -a.small() : a.small();
        if (high < low) std::swap(high, low);
        if (low == 1 || (high %= low) == 0) return from_word(2 * low);
        int twos = __builtin_ctzll(low | high);
        low >>= __builtin_ctzll(low);
        do {
            high >>= __builtin_ctzll(high);
            if (high < low) std::swap(high, low);
            high -= low;
        } while (high);
        return from_word(2 * (low << twos));
    }
};

// In lowest terms, with a positive denominator.
struct Rational {
    Integer numerator, denominator;

    Rational() : denominator(1) {}
    Rational(Integer whole) : numerator(std::move(whole)), denominator(1) {}
    Rational(Integer top, Integer bottom)
        : numerator(std::move(top)), denominator(std::move(bottom)) {}

    bool is_zero() const { return numerator.is_zero(); }
    bool is_whole() const { return denominator.is_one(); }
    int sign() const { return numerator.sign(); }
    Integer floor() const { return numerator / denominator; }
    double approximately() const { return numerator.approximately() / denominator.approximately(); }

    // Within a few units in the last place, or else not a number.
    double closely() const {
        if (LIKELY(is_whole() && numerator.is_small())) return numerator.small();
        double top = numerator.approximately(), bottom = denominator.approximately();
        return std::fabs(top) < 1e140 && bottom < 1e140 ? top / bottom : NAN;
    }
    Rational operator-() const { return {-numerator, denominator}; }
};

inline Rational ratio(const Integer& top, const Integer& bottom) {
    if (bottom.is_one()) return top;
    if (bottom.sign() < 0) return ratio(-top, -bottom);
    Integer common = gcd(top, bottom);
    return {top / common, bottom / common};
}

inline int compare(const Rational& a, const Rational& b) {
    if (LIKELY(a.is_whole() && b.is_whole())) return compare(a.numerator, b.numerator);
    if (a.numerator.is_small() && a.denominator.is_small() && b.numerator.is_small() &&
        b.denominator.is_small()) {
        __int128 left = __int128(a.numerator.small()) * b.denominator.small();
        __int128 right = __int128(b.numerator.small()) * a.denominator.small();
        return (left > right) - (left < right);
    }
    return compare(a.numerator * b.denominator, b.numerator * a.denominator);
}

// Knuth's way (TAOCP 4.5.1), which keeps the intermediate results small.
__attribute__((noinline)) static Rational add_fractions(const Rational& a, const Rational& b) {
    if (a.is_zero()) return b;
    if (b.is_zero()) return a;
    Integer common = gcd(a.denominator, b.denominator), rest = a.denominator / common;
    Integer top = a.numerator * (b.denominator / common) + b.numerator * rest;
    if (top.is_zero()) return Rational();
    common = gcd(top, common);
    return {top / common, rest * (b.denominator / common)};
}

__attribute__((noinline)) static Rational multiply_fractions(const Rational& a, const Rational& b) {
    if (a.is_zero() || b.is_zero()) return Rational();
    Integer first = gcd(a.numerator, b.denominator), second = gcd(b.numerator, a.denominator);
    return {(a.numerator / first) * (b.numerator / second),
            (a.denominator / second) * (b.denominator / first)};
}

inline Rational operator+(const Rational& a, const Rational& b) {
    if (LIKELY(a.is_whole() && b.is_whole())) return a.numerator + b.numerator;
    return add_fractions(a, b);
}
inline Rational operator-(const Rational& a, const Rational& b) {
    if (LIKELY(a.is_whole() && b.is_whole())) return a.numerator - b.numerator;
    return add_fractions(a, -b);
}
inline Rational operator*(const Rational& a, const Rational& b) {
    if (LIKELY(a.is_whole() && b.is_whole())) return a.numerator * b.numerator;
    return multiply_fractions(a, b);
}

// real + delta * d, where d stands for a positive number as small as need be.
struct Delta {
    Rational real, delta;

    Delta() {}
    Delta(Rational real, Rational delta) : real(std::move(real)), delta(std::move(delta)) {}

    double approximately() const { return real.approximately() + 1e-9 * delta.approximately(); }
    bool is_whole() const { return real.is_whole() && delta.is_zero(); }
    Integer floor() const { return real.floor() - int(real.is_whole() && delta.sign() < 0); }
    Integer ceiling() const { return real.floor() + int(!real.is_whole() || delta.sign() > 0); }
};

inline int compare(const Delta& a, const Delta& b) {
    int order = compare(a.real, b.real);
    return order ? order : compare(a.delta, b.delta);
}
inline Delta operator+(const Delta& a, const Delta& b) {
    return {a.real + b.real, a.delta + b.delta};
}
inline Delta operator-(const Delta& a, const Delta& b) {
    return {a.real - b.real, a.delta - b.delta};
}
inline Delta operator*(const Delta& a, const Rational& factor) {
    return {a.real * factor, a.delta * factor};
}

// A sum of integer multiples of delta-rationals, brought to lowest terms only at the end: the
// values at one vertex tend to share a denominator.
class Sum {
    struct Part {
        Integer top, bottom = 1;

        void add(const Integer& factor, const Rational& value) {
            if (value.is_zero()) return;
            if (LIKELY(value.denominator == bottom)) top.add_product(factor, value.numerator);
            else add_unlike(factor, value);
        }
        __attribute__((noinline)) void add_unlike(const Integer& factor, const Rational& value) {
            Integer common = gcd(bottom, value.denominator), widening = value.denominator / common;
            top = top * widening + factor * value.numerator * (bottom / common);
            bottom = bottom * widening;
        }
    } real, delta;

public:
    void add(const Integer& factor, const Delta& value) {
        real.add(factor, value.real);
        delta.add(factor, value.delta);
    }
    Delta total() const { return {ratio(real.top, real.bottom), ratio(delta.top, delta.bottom)}; }
};

inline Integer common_divisor(const Integer& any, const Integer& positive) {
    return gcd(any, positive);
}

}  // namespace exact

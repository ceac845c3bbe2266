# The numbers of exact.h, and their conversions to and from Python.

from libc.stdint cimport int64_t

cdef extern from "exact.h" namespace "exact":
    int check_numbers() except -1

    cdef cppclass Integer:
        Integer()
        Integer(int)

        @staticmethod
        Integer from_python(object)

        @staticmethod
        Integer from_small(int64_t)
        object to_python()
        int64_t small()
        bint is_small()
        bint is_zero()
        bint is_one()
        double approximately()
        int sign()
        void add_product(const Integer&, const Integer&)
        void swap(Integer&)
        bint operator==(const Integer&)
        Integer operator+(const Integer&)
        Integer operator-(const Integer&)
        Integer operator*(const Integer&)
        Integer operator/(const Integer&)
        Integer operator-()

    cdef cppclass Rational:
        Integer numerator, denominator
        Rational()
        Rational(Integer)
        Rational(Integer, Integer)
        bint is_zero()
        bint is_whole()
        int sign()
        double closely()
        Rational operator+(const Rational&)
        Rational operator-(const Rational&)
        Rational operator*(const Rational&)

    cdef cppclass Delta:
        Rational real, delta
        Delta()
        Delta(Rational, Rational)
        bint is_whole()
        Integer floor()
        Integer ceiling()
        double approximately()
        Delta operator+(const Delta&)
        Delta operator-(const Delta&)
        Delta operator*(const Rational&)

    cdef cppclass Sum:
        void add(const Integer&, const Delta&)
        Delta total()

    Integer common_divisor(const Integer& any, const Integer& positive)
    Rational ratio(const Integer&, const Integer&)
    int compare(const Delta&, const Delta&)


cdef inline Delta whole(const Integer& number) noexcept:
    return Delta(Rational(number), Rational())


cdef inline int read_rational(object number, Rational* result) except -1:
    """From an int or a Fraction."""
    if type(number) is int:
        result[0] = Rational(Integer.from_python(number))
    else:
        top, bottom = number.as_integer_ratio()
        result[0] = Rational(Integer.from_python(top), Integer.from_python(bottom))
    return check_numbers()

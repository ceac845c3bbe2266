"""Bit tricks: proving them for every 32-bit word, and finding where a tempting one fails."""

from tollens import If, Or, equivalent
from tollens_bv import BitVec, SignedLess, SignedShiftRight, ZeroExtend

x, y = BitVec("x", 32), BitVec("y", 32)

is_power_of_two = Or(x == 1 << place for place in range(32))
print("power of two:", equivalent((x != 0) & (x & (x - 1) == 0), is_power_of_two))

sign = SignedShiftRight(x, 31)
print("absolute value:", equivalent((x ^ sign) - sign, If(SignedLess(x, 0), -x, x)))

average = (ZeroExtend(1, x) + ZeroExtend(1, y)) >> 1  # with a bit to spare
print("average:", equivalent(ZeroExtend(1, (x & y) + ((x ^ y) >> 1)), average))
print("naive average:", equivalent(ZeroExtend(1, (x + y) >> 1), average))

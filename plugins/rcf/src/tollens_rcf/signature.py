"""The vocabulary: irrational constants, written `(root-obj polynomial index)` as z3 writes them."""

from collections.abc import Generator

from tollens import Term, TollensError
from tollens.plugin import Operator, Reader, Signature
from tollens_lra import REAL, RealVal

HIGHEST_DEGREE = 10_000

ROOT = Operator(
    "algebraic",
    lambda sorts, indices: None if sorts else REAL,
    theory="rcf",
    evaluate=lambda term: term.indices[0],
    rewrite=lambda term: None,
    indices=1,
)
"""The `Algebraic` that is its index. To the simplex it is an unknown, since it is no fraction."""


def _read_root(reader: Reader) -> Generator[None, Term, Term]:
    from tollens_rcf.algebraic import Algebraic, root_of

    yield from ()  # the polynomial has a syntax of its own, in which x is no term
    offset = reader.offset
    coefficients, index = _read_polynomial(reader), reader.numeral()
    try:
        root = root_of(coefficients, index)
    except TollensError as error:
        raise reader.error(str(error), offset) from None
    return root.as_real_term() if isinstance(root, Algebraic) else RealVal(root)


def _read_polynomial(reader: Reader) -> list[int]:
    """Its coefficients. It is made of x, numerals, `+`, `-`, `*` and `^`."""
    from flint import fmpz_poly

    stack: list[tuple[str, list[fmpz_poly]]] = [("", [])]
    while len(stack) > 1 or not stack[0][1]:
        offset = reader.offset
        if reader.next_kind == "(":
            reader.open()
            stack.append((reader.symbol(), []))
        elif reader.next_kind == "numeral":
            stack[-1][1].append(fmpz_poly([reader.numeral()]))
        elif len(stack) > 1 and stack[-1][1] and reader.closes():
            name, (result, *rest) = stack.pop()
            if name == "^" and len(rest) == 1 and rest[0].degree() <= 0 <= rest[0][0]:
                if rest[0][0] * max(1, result.degree()) > HIGHEST_DEGREE:
                    raise reader.error(f"a degree must be at most {HIGHEST_DEGREE}", offset)
                result **= int(rest[0][0])
            elif name in ("+", "-", "*"):
                result = -result if name == "-" and not rest else result
                for other in rest:
                    other = -other if name == "-" else other
                    result = result * other if name == "*" else result + other
            else:
                raise reader.error("expected +, -, * or (^ base numeral) in root-obj", offset)
            stack[-1][1].append(result)
        elif reader.next_kind == "symbol" and reader.symbol() == "x":
            stack[-1][1].append(fmpz_poly([0, 1]))
        else:
            raise reader.error("root-obj takes a polynomial in x with whole coefficients", offset)
    return list(map(int, stack[0][1][0].coeffs()))


SIGNATURE = Signature(forms={"root-obj": _read_root})

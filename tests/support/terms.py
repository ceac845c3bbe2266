"""Terms of every theory, with every kind of value."""

from fractions import Fraction

from tollens import (
    Bool,
    Const,
    DeclareSort,
    Element,
    ForAll,
    FreshConst,
    Function,
    If,
    from_smtlib,
    simplify,
)
from tollens.plugin import Value
from tollens_arrays import ArraySort, ArrayValue, ConstArray, Store
from tollens_bv import BitVec, Extract
from tollens_datatypes import Constructor, Datatypes, DatatypeValue, EnumSort, Is, Selector
from tollens_lia import INT, Ints
from tollens_lra import Real
from tollens_rcf import root_of
from tollens_sets import Card, Insert, Set, SetSort
from tollens_strings import InRe, Range, Re, Star, String

x, y = Ints("x y")
r = Real("r")
U = DeclareSort("U")
u = Const("u", U)
f = Function("f", U, INT)
ROW = ArraySort(INT, INT)
COLOUR = EnumSort("Colour", ["red", "green"])
TREE, FOREST = Datatypes(
    {
        "Tree": {"node": {"colour": COLOUR, "label": ROW, "children": "Forest"}},
        "Forest": {"nil": {}, "cons": {"first": "Tree", "rest": "Forest"}},
    }
)
tree = Const("tree", TREE)

TERMS = {
    "bit-vectors": Extract(3, 0, BitVec("b", 8) + 1) < 5,
    "datatypes": Is(Constructor(FOREST, "cons")(tree, "nil"), "nil")
    | (Selector(TREE, "colour")(tree) == "red"),
    "parametric": from_smtlib(
        """(declare-datatype Maybe (par (X) ((none) (some (it (Array Int X))))))
        (declare-const m (Maybe Real))
        (assert (or (= m (as none (Maybe Real))) (= m (some (it m)))))"""
    )[0],
    "arithmetic": x // 2 + x % 3 - abs(y) <= r / 3 + Fraction(1, 2),
    "rewritten": simplify(r * r * 2 + r / (r + 1) > x // y),
    "functions": If(Bool("p"), f(u), 1) != x,
    "arrays": Store(ConstArray(ROW, 0), x, y)[1] == 2,
    "fresh": FreshConst(INT) < FreshConst(INT),
    "quantified": ForAll([x], x * 2 != y),
    "patterns": ForAll([u], f(u) > 0, patterns=[f(u)]),
    "sets": Card(Insert(x, Set("s", INT))) > 1,
    "strings": InRe(String("w") + "é", Star(Range("a", "z")) + Re("0")),
    "array value": Value(ArrayValue(ROW, 0, {1: 2}), ROW),
    "datatype value": Value(DatatypeValue(COLOUR, "green"), COLOUR),
    "element": Value(Element(U, 2), U),
    "set value": Value(frozenset([1, 2]), SetSort(INT)),
    "algebraic number": r > root_of([-2, 0, 1], 2),
    "sort": ArraySort(U, ROW),
    "function": f,
}

"""The vocabulary: the sort and the operators, each given its rewrite rules."""

from tollens.plugin import Operator, Signature
from tollens_bv.operators import INT_TO_BV, OPERATORS, UBV_TO_INT
from tollens_bv.rewrite import RULES, rewrite
from tollens_bv.sort import BITVEC, LITERALS

BITVEC.rewrite = rewrite
for _operator in OPERATORS:
    _operator.rewrite = rewrite if len(RULES[_operator]) > 1 else RULES[_operator][0]

_OLDER_FORMS = [
    *(
        Operator(name, UBV_TO_INT.rank, theory="bv", expand=UBV_TO_INT)
        for name in ("bv2nat", "bv2int")
    ),
    *(
        Operator(
            name,
            INT_TO_BV.rank,
            theory="bv",
            expand=lambda bits, number: INT_TO_BV(number, indices=(bits,)),
            indices=1,
        )
        for name in ("nat2bv", "int2bv")
    ),
]

SIGNATURE = Signature([BITVEC], [*OPERATORS, *_OLDER_FORMS], LITERALS)

"""The vocabulary: the sort and the operators, each given its rewrite rules."""

from tollens.plugin import Signature
from tollens_bv.operators import OPERATORS
from tollens_bv.rewrite import RULES, rewrite
from tollens_bv.sort import BITVEC, LITERALS

BITVEC.rewrite = rewrite
for _operator in OPERATORS:
    _operator.rewrite = rewrite if len(RULES[_operator]) > 1 else RULES[_operator][0]

SIGNATURE = Signature([BITVEC], OPERATORS, LITERALS)

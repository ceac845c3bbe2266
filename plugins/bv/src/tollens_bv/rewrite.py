"""Which rules each operator has, in the order in which they are tried.

A term in normal form uses only `concat`, `extract`, `sign_extend`, `bvnot`, `bvand`, `bvor`,
`bvxor`, the shifts, `bvadd`, `bvmul`, `bvudiv`, `bvurem`, `bvult`, `bvslt`, `ubv_to_int`,
`int_to_bv`, `=` and `ite`. The core has folded applications to values before a rule sees them. A
rule may rely on those before it.
"""

from collections.abc import Callable, Sequence

from tollens import Term
from tollens.plugin import EQ, ITE, Operator, resolve
from tollens_bv import operators as op
from tollens_bv.rules import arithmetic, bitwise, comparisons, derived, slices

Rule = Callable[[Term], Term | None]


def _on_integers(name: str) -> Rule:
    code: str | Rule = f"tollens_bv.rules.integers:{name}"
    return lambda term: resolve(code)(term)


_ORDER_RULES: list[Rule] = [
    comparisons.compare_with_extreme,
    comparisons.narrow_comparison,
    comparisons.compare_choice_of_values,
    comparisons.compare_with_neighbour,
]

RULES: dict[Operator, Sequence[Rule]] = {
    op.CONCAT: [slices.flatten_concat, slices.merge_values, slices.merge_neighbours],
    op.EXTRACT: [slices.slice_of_layout, slices.slice_of_choice, slices.undo_widening],
    op.SIGN_EXTEND: [slices.simplify_extension],
    op.BVSHL: [slices.left_shift_by_value, slices.shift_of_zero],
    op.BVLSHR: [slices.right_shift_by_value, slices.shift_of_zero],
    op.BVASHR: [slices.signed_shift_by_value, slices.shift_of_zero],
    op.BVNOT: [bitwise.simplify_complement],
    op.BVAND: [bitwise.collect_junction, bitwise.mask_to_fields],
    op.BVOR: [bitwise.collect_junction, bitwise.mask_to_fields, bitwise.merge_disjoint_fields],
    op.BVXOR: [bitwise.collect_parity, bitwise.merge_disjoint_fields],
    ITE: [
        bitwise.choice_of_equals,
        bitwise.choice_by_bit,
        bitwise.share_branch,
        arithmetic.conditional_addition,
    ],
    op.BVADD: [
        arithmetic.collect_sum,
        arithmetic.complement_plus_value,
        bitwise.merge_disjoint_fields,
    ],
    op.BVMUL: [
        arithmetic.collect_product,
        arithmetic.product_with_power_of_two,
        arithmetic.product_with_choice,
    ],
    op.BVUDIV: [arithmetic.simplify_quotient],
    op.BVUREM: [arithmetic.simplify_remainder],
    EQ: [
        comparisons.order_sides,
        comparisons.invert_against_value,
        comparisons.split_equation,
        comparisons.cancel_summands,
        comparisons.strip_common_operator,
        comparisons.equal_to_own_branch,
    ],
    op.BVULT: [*_ORDER_RULES, comparisons.carry_test],
    op.BVSLT: [*_ORDER_RULES, comparisons.sign_test],
    op.UBV_TO_INT: [_on_integers("number_of_layout")],
    op.INT_TO_BV: [_on_integers("word_of_words")],
    op.SBV_TO_INT: [_on_integers("signed_number")],
    op.ZERO_EXTEND: [derived.zero_extend],
    op.REPEAT: [derived.repeat],
    op.ROTATE_LEFT: [derived.rotate_left],
    op.ROTATE_RIGHT: [derived.rotate_right],
    op.BVNAND: [derived.nand],
    op.BVNOR: [derived.nor],
    op.BVXNOR: [derived.xnor],
    op.BVCOMP: [derived.equality_bit],
    op.BVREDOR: [derived.any_bit],
    op.BVREDAND: [derived.every_bit],
    op.BVNEG: [derived.negation],
    op.BVSUB: [derived.difference],
    op.BVSDIV: [derived.signed_quotient],
    op.BVSREM: [derived.signed_remainder],
    op.BVSMOD: [derived.signed_modulus],
    op.BVULE: [derived.at_most],
    op.BVUGT: [derived.above],
    op.BVUGE: [derived.at_least],
    op.BVSLE: [derived.signed_at_most],
    op.BVSGT: [derived.signed_above],
    op.BVSGE: [derived.signed_at_least],
    op.BVUADDO: [derived.sum_overflows],
    op.BVUSUBO: [derived.difference_overflows],
    op.BVUMULO: [derived.product_overflows],
    op.BVNEGO: [derived.negation_overflows],
    op.BVSADDO: [derived.signed_sum_overflows],
    op.BVSSUBO: [derived.signed_difference_overflows],
    op.BVSMULO: [derived.signed_product_overflows],
    op.BVSDIVO: [derived.signed_quotient_overflows],
}


def rewrite(term: Term) -> Term | None:
    """What the first rule that applies makes of a term."""
    for rule in RULES[term.op]:
        if (result := rule(term)) is not None:
            return result
    return None

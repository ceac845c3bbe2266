from tollens import BOOL, Bool, Function, If, Solver, sat
from tollens.plugin import Operator, Theory, TheorySpec, Variable, Verdict, hookimpl

ODD = Operator("odd", (BOOL, BOOL, BOOL), theory="judge", evaluate=lambda term, a, b: a != b)
flip = Function("flip", BOOL, BOOL)


class Judge(Theory):
    """It learns what `odd` means only from models that get it wrong."""

    def __init__(self, context):
        super().__init__(context)
        self.atoms = []

    def register(self, term):
        self.atoms.append(term)

    def check_model(self, model):
        for atom in self.atoms:
            first, second = atom.args
            if model.value(atom) != (model.value(first) != model.value(second)):
                self.context.add(atom == (first ^ second))
                return Verdict.MORE
        x = Variable("x", BOOL)
        model.interpret(flip, [x], If(x, False, ~flip(~x)))
        return Verdict.CONSISTENT


class Plugin:
    @hookimpl
    def tollens_theories(self):
        yield TheorySpec("judge", Judge)


def test_a_theory_can_refuse_a_model_and_give_a_function_a_recursive_formula():
    p, q = Bool("p"), Bool("q")
    solver = Solver(plugins=[Plugin()])
    assert solver.check(ODD(p, q), p | q, ~p | q) is sat
    model = solver.model()
    assert (model[p], model[q]) == (False, True)
    assert (model[flip](False), model[flip(q)]) == (True, False)

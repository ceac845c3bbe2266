"""Running SMT-LIB scripts in this process, generating them, and comparing with z3."""

import z3

from tollens import Solver
from tollens._budget import Budget
from tollens._languages.channels import Channels
from tollens._languages.interpreter import Interpreter
from tollens._languages.reader import Reader

ANSWERS = ("sat", "unsat", "unknown")


def replies(script, *, dialogue=False, reasons=None, **options):
    """Tollens's replies, one for each command that has one. Keywords go to `Solver`."""
    channels, budget = Channels(), Budget()
    budget.start(options.get("timeout"), options.get("memory"))
    reader = Reader(script.encode(), "script", None, budget)
    Interpreter(lambda: Solver(**options), reader, budget, channels, dialogue=dialogue)._run()
    if reasons is not None:
        reasons += [remark.removeprefix("unknown: ") for remark in channels.remarks]
    return channels.replies


def z3_answers(script):
    context = z3.Context()
    output = z3.Z3_eval_smtlib2_string(context.ref(), script)
    return [line for line in output.split("\n") if line in ANSWERS]


def agree_with_z3(script, **options):
    """Assert that the answers are z3's, and return them. Tollens checks each model itself."""
    reasons = []
    found = replies(script, reasons=reasons, **options)
    assert found == z3_answers(script), f"{reasons}\n{script}"
    return found


def random_formula(rng, atom, depth):
    """A formula over `atom()`, which gives the text of a random atom."""
    if depth == 0 or rng.random() < 0.15:
        return atom() if rng.random() < 0.6 else f"(not {atom()})"
    connective = rng.choice(["or", "or", "or", "and", "and", "=>", "xor", "=", "ite"])
    count = 3 if connective == "ite" else rng.choice([2, 2, 3])
    parts = " ".join(random_formula(rng, atom, depth - 1) for _ in range(count))
    return f"({connective} {parts})"


def random_script(rng, declarations, atom, *, steps=20, depth=2):
    """Assertions and checks: all at once for a third of the seeds, else with push and pop."""
    lines, scopes, incremental = [declarations], 0, rng.random() < 0.67
    for _ in range(rng.randint(steps // 3, steps)):
        choice = rng.random() if incremental else 1
        if choice < 0.15:
            lines.append("(push 1)")
            scopes += 1
        elif choice < 0.25 and scopes:
            lines.append("(check-sat)\n(pop 1)")
            scopes -= 1
        elif choice < 0.32:
            lines.append("(check-sat)")
        elif choice < 0.38:
            lines.append(f"(check-sat-assuming ({atom()} (not {atom()})))")
        else:
            lines.append(f"(assert {random_formula(rng, atom, rng.randint(0, depth))})")
    return "\n".join([*lines, "(check-sat)"])

"""A command for the peers that PyPI ships only as libraries: bindings.py PEER [FLAG] FILE."""

import sys


def run_cvc5(path):
    import cvc5

    solver = cvc5.Solver(cvc5.TermManager())
    solver.setOption("incremental", str("--incremental" in sys.argv).lower())
    reader = cvc5.InputParser(solver)
    reader.setFileInput(cvc5.InputLanguage.SMT_LIB_2_6, path)
    symbols = reader.getSymbolManager()
    for command in iter(reader.nextCommand, None):
        if command.isNull():
            break
        sys.stdout.write(command.invoke(solver, symbols))


def run_bitwuzla(path):
    from bitwuzla import Options, Parser, TermManager

    Parser(TermManager(), Options()).parse(path)


if __name__ == "__main__":
    {"cvc5": run_cvc5, "bitwuzla": run_bitwuzla}[sys.argv[1]](sys.argv[-1])

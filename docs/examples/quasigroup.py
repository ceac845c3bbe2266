"""Quasigroup completion: fill a square so that each row and each column holds each number once."""

from tollens import Distinct, Or, Solver, sat
from tollens_lia import Int

PUZZLE = """
    1 . . . 5
    . . 5 1 .
    . 5 . . 1
    4 . 2 . .
    . 3 . 2 .
"""

given = [line.split() for line in PUZZLE.strip().splitlines()]
size = len(given)
square = [[Int(f"cell_{row}_{column}") for column in range(size)] for row in range(size)]
cells = [cell for row in square for cell in row]

solver = Solver()
solver.add(Or(cell == number for number in range(1, size + 1)) for cell in cells)
solver.add(Distinct(line) for line in [*square, *zip(*square, strict=True)])
for row, texts in zip(square, given, strict=True):
    solver.add(cell == int(text) for cell, text in zip(row, texts, strict=True) if text != ".")

assert solver.check() is sat
model = solver.model()
for row in square:
    print(*(model[cell] for cell in row))
print("completions:", sum(1 for _ in solver.models(cells)))

"""The regular expressions, against languages written out as sets of short words."""

import random
from itertools import product
from math import inf

import pytest

from tollens_strings.regular import expressions as re
from tollens_strings.regular.automata import is_empty, lengths, states_of
from tollens_strings.regular.crossword import Clue, Crossword
from tollens_strings.regular.derivatives import matches

LONGEST = 4
WORDS = {"".join(each) for size in range(LONGEST + 1) for each in product("abc", repeat=size)}


def joined(heads, tails):
    return {head + tail for head in heads for tail in tails} & WORDS


def random_language(rng, depth=3):
    """An expression and its words. It treats "c" like every character but "a" and "b"."""
    if depth == 0:
        leaves = [(re.word(text), {text}) for text in ("", "a", "b", "ab", "ba")]
        return rng.choice(
            [*leaves, (re.between(97, 98), set("ab")), (re.ANY_CHARACTER, set("abc"))]
        )
    (one, ones), (other, others) = (random_language(rng, rng.randrange(depth)) for _ in "12")
    match rng.randrange(6):
        case 0 | 1:
            return re.concat(one, other), joined(ones, others)
        case 2:
            return re.union([one, other]), ones | others
        case 3:
            return re.intersection([one, re.complement(other)]), ones - others
        case 4:
            return re.complement(one), WORDS - ones
    least, most, power, words = rng.randrange(3), rng.choice([1, 2, 3, inf]), {""}, set()
    for count in range(min(most, LONGEST + 2) + 1):
        words |= power if count >= least else set()
        power = joined(power, ones)
    return re.loop(one, least, most), words


@pytest.fixture(scope="module")
def languages():
    return [random_language(random.Random(seed), 4) for seed in range(250)]


def test_derivatives_accept_just_the_words(languages):
    for regex, words in languages:
        assert {text for text in WORDS if matches(regex, text)} == words
        assert all(regex.shortest <= len(text) <= regex.longest for text in words)


def test_lengths_and_emptiness_are_exact(languages):
    for regex, words in languages:
        found = lengths(regex, 10**6)
        assert set(filter(found.has, range(LONGEST + 1))) == set(map(len, words))
        assert is_empty(regex) == (not any(found.table))


def test_routes_to_each_state_make_up_the_language(languages):
    for regex, words in languages[:100]:
        splits = [re.concat(re.route(regex, state), state) for state in states_of(regex, 999)]
        assert {text for text in WORDS if matches(re.union(splits), text)} == words


def test_a_crossword_is_solved_just_when_it_has_a_solution(languages):
    rng, outcomes = random.Random(0), set()

    def spelled(symbols, chosen):
        return "".join(chr(chosen.get(symbol, symbol)) for symbol in symbols)

    for _ in range(400):
        picked = rng.sample([each for each in languages if len(each[1]) > 20], 3)
        rows = [rng.choices([-1, -2, -3, -4, 97], k=rng.randint(2, 4)) for _ in picked]
        clues = [Clue(row, regex) for row, (regex, _) in zip(rows, picked, strict=True)]
        solvable = any(
            all(
                spelled(row, dict(zip([-1, -2, -3, -4], codes, strict=True))) in words
                for row, (_, words) in zip(rows, picked, strict=True)
            )
            for codes in product(b"abc", repeat=4)
        )
        chosen = Crossword(clues).solve(10**6)
        assert (chosen is not None) == solvable
        assert not solvable or all(matches(regex, spelled(row, chosen)) for row, regex in clues)
        outcomes.add(solvable)
    assert outcomes == {True, False}

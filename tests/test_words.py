import model
from helpers import queues
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Word

from sage_mlq import words

OPERATORS = {"drop": words.raising, "lift": words.lowering, "drop_all": words.raise_all, "sigma": words.reflection}


@given(st.lists(st.integers(1, 5), max_size=14), st.integers(1, 5))
def test_word_operators(word, i):
    for name, operator in OPERATORS.items():
        assert list(operator(word, i)) == model.word_operator(word, i, name)
    for cylindrical in (False, True):
        found = words.bracketing(word, i, cylindrical)
        assert [*found.unmatched_closing, *found.unmatched_opening] == model.unmatched(word, i, cylindrical)
    prefixes = [word[: k + 1] for k in range(len(word))]
    assert words.is_lattice_word(word) == all(p.count(j) >= p.count(j + 1) for p in prefixes for j in range(1, 5))


@given(queues(straight=True))
def test_charge(drawn):
    word = model.column_word(*drawn)
    assert words.charge(word) == words.charge_by_matching(word) == model.charge(word)
    assert words.cocharge(word) == Word(word).cocharge()
    assert sum(map(words.charge, words.charge_subwords(word))) == model.charge(word)

"""Each bound that makes a result exact, against the true coefficients, which symfn or Sage gives."""

import pytest
import symfn
from beside_sage import Sym, q, s, t
from sage.all import ZZ, Partitions, prod

from sage_mlq import delta_operator
from sage_mlq._engine import values
from sage_mlq._polynomials.conversion.families import Ht
from sage_mlq._polynomials.conversion.pieces import UNIT, Piece
from sage_mlq._polynomials.operators import bounds, diagonal

e = Sym.elementary()
SHAPES = [tuple(map(int, shape)) for size in range(1, 8) for shape in Partitions(size)]


def numbers(found):
    return [c for _, value in found for _, _, c in value]


@pytest.mark.parametrize("power", [1, 2, 3])
def test_the_signs_and_the_sizes_under_nabla(power):
    for shape in SHAPES[: None if power == 1 else 18]:
        true = numbers(symfn.nabla_power([(list(shape), [(0, 0, 1)])], power))
        piece = Piece(sum(shape), {shape: UNIT})
        assert {c // abs(c) for c in true} == {bounds.sign_under_nabla(shape)}
        assert (
            max(map(abs, true)) <= diagonal.nabla_size(piece, power, True) <= diagonal.nabla_size(piece, power, False)
        )


def test_the_size_under_the_inverse_and_of_a_sum():
    for shape in SHAPES[:11]:
        image = s[shape].nabla(power=-1)
        true = max(abs(c) for _, value in image for c in value.numerator().coefficients())
        assert true <= diagonal.nabla_size(Piece(sum(shape), {shape: UNIT}), -1, True)
    shapes = [shape for shape in SHAPES if sum(shape) == 6]
    true = numbers(symfn.nabla([(list(shape), [(0, 0, bounds.sign_under_nabla(shape))]) for shape in shapes]))
    assert max(map(abs, true)) <= diagonal.nabla_size(Piece(6, dict.fromkeys(shapes, UNIT)), 1, True)
    assert diagonal.nabla_size(Piece(12, {(1,) * 12: UNIT}), 1, True).bit_length() == 26


def test_the_size_under_theta():
    for k in (1, 2, 3):
        below = prod((1 - q**i) * (1 - t**i) for i in range(1, k + 1))
        for shape in SHAPES[:11]:
            found = symfn.theta_ek(k, [(list(shape), [(0, 0, 1)])])
            cleared = (below.numerator() * ZZ["q,t"]({(a, b): c for a, b, c in value}) for _, value in found)
            assert max(abs(c) for value in cleared for c in value.coefficients()) <= diagonal.theta_norm(k, sum(shape))


def test_the_size_of_the_way_into_ht():
    modified = Sym.macdonald().Ht()
    for shape in SHAPES[:18]:
        for mu, value in modified(s[shape]):
            hooks = [(mu.arm_length(*cell), mu.leg_length(*cell)) for cell in mu.cells()]
            cleared = value * prod((q**a - t ** (b + 1)) * (t**b - q ** (a + 1)) for a, b in hooks)
            assert max(map(abs, ZZ["q,t"](cleared).coefficients())) <= Ht().dual_norm(sum(shape))


def test_a_certificate_rejects_too_few_primes(monkeypatch):
    f = 10**30 * s[3, 2, 1] - s[4, 2]
    expected = 10**30 * delta_operator(e[3], s[3, 2, 1]) - delta_operator(e[3], s[4, 2])
    asked = []

    def hopeful(size, given):
        needed = bounds.by_scalar_products(size, given).needed
        return values.Certificate(1, lambda sizes: asked.append(sizes) or needed(sizes))

    monkeypatch.setattr(diagonal, "by_scalar_products", hopeful)
    assert delta_operator(e[3], f) == expected and asked

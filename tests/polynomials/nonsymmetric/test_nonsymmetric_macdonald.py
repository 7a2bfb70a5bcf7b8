from itertools import permutations, product

import pytest
import symfn
from sage.all import GF, QQ, ZZ, Permutation, Permutations, PolynomialRing, prod
from sage.combinat.sf.ns_macdonald import E

from sage_mlq import (
    ASEPBasis,
    MultilineQueues,
    asep_polynomial,
    key_expansion,
    kostka_macdonald,
    macdonald_P,
    nonsymmetric_macdonald,
    q_whittaker,
)
from sage_mlq._verification.judges import permuted_basement

K = QQ["q,t"].fraction_field()
q, t = K.gens()
SMALL = [*product(range(3), repeat=3), (0,), (3,), (1, 3), (0, 3, 0, 1), (2, 0, 1, 2), (0, 1, 0, 2, 1)]


def terms(f):
    return {tuple(e): c for e, c in f.dict().items()}


@pytest.mark.parametrize("mu", SMALL, ids=str)
def test_against_sage(mu):
    ours, theirs = nonsymmetric_macdonald(mu), E(mu)
    assert ours == theirs and ours.parent() is E([1] * len(mu)).parent()
    for basement in Permutations(len(mu)).list()[:: 1 + len(mu) ** 2 // 10 * 6]:
        expected = permuted_basement(mu, basement)
        assert nonsymmetric_macdonald(mu, basement=list(basement)) == expected
        for point in ((2, 0), (0, 3), (0, 0), (QQ((1, 2)), 5)):
            values = {e: c(*map(QQ, point)) for e, c in terms(expected).items()}
            assert terms(nonsymmetric_macdonald(mu, *point, basement)) == {e: c for e, c in values.items() if c}
    assert nonsymmetric_macdonald(mu, t=0) == nonsymmetric_macdonald(mu, t=0, algorithm="queues") == E(mu, q, K(0))
    for point in ((None, None), (None, 0), (1, 2), (GF(101)(2), GF(101)(7))):
        assert asep_polynomial(mu, *point) == asep_polynomial(mu, *point, "queues")


def test_larger_cases_by_identities():
    assert sum(asep_polynomial(mu) for mu in permutations([5, 3, 2, 0])) == macdonald_P([5, 3, 2], 4)
    assert asep_polynomial([1, 0, 4, 2, 3]) == asep_polynomial([1, 0, 4, 2, 3], algorithm="queues")
    mu = [2, 0, 4, 1, 3]
    at_zero = {e: c(q, 0) for e, c in terms(nonsymmetric_macdonald(mu)).items() if c(q, 0)}
    assert at_zero == terms(nonsymmetric_macdonald(mu, t=0, algorithm="queues"))
    assert nonsymmetric_macdonald([]) == asep_polynomial([]) == key_expansion([]).expand() == 1
    assert str(nonsymmetric_macdonald([0, 1, 1], t=0)) == "x0*x1 + x0*x2 + x1*x2"


R2 = PolynomialRing(QQ, 2, "x")


@pytest.mark.parametrize(
    "call, error, message",
    [
        (lambda: asep_polynomial([1, -1]), ValueError, "part 2 of mu must be at least 0"),
        (lambda: nonsymmetric_macdonald([1, 0], basement=Permutation([1, 2, 3])), ValueError, "basement has length 3"),
        (lambda: nonsymmetric_macdonald([1, 0], basement=[1, 1]), ValueError, "no permutation"),
        (lambda: nonsymmetric_macdonald([0, 1], 2, QQ((1, 2))), ValueError, "pole"),
        (lambda: nonsymmetric_macdonald([0, 1], algorithm="queues"), ValueError, "pass t=0"),
        (lambda: ASEPBasis(R2, 2, 3)(QQ["a,b"].gen()), TypeError, "lies in .* a, b .* no natural map"),
        (lambda: ASEPBasis(R2, 2, 3)[1, 0, 0], ValueError, "length 3"),
        (lambda: ASEPBasis(R2), ValueError, "no variable q"),
        (lambda: ASEPBasis(QQ, 0, 0), TypeError, "polynomial ring"),
        (lambda: ASEPBasis(ZZ["x,y"], 2, 3), ValueError, "must be a field"),
        (lambda: MultilineQueues([2, 1], 3).with_projection([2, 1]), ValueError, "length 2"),
        (lambda: MultilineQueues([2, 1], 3).with_projection_at_most([1, 1, 1]), ValueError, "does not rearrange"),
        (lambda: q_whittaker([0, 1, 1], 3), ValueError, "nonsymmetric_macdonald"),
    ],
)
def test_errors(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_negative_entries_give_laurent_polynomials():
    for parameters in ((), (2, 3), (2, 0)):
        laurent = nonsymmetric_macdonald([-2, 1, 0], *parameters)
        shifted = {
            tuple(power - 2 for power in e): c for e, c in terms(nonsymmetric_macdonald([0, 3, 2], *parameters)).items()
        }
        assert terms(laurent) == shifted
    x = nonsymmetric_macdonald([-1, -1]).parent().gens()
    assert nonsymmetric_macdonald([-1, -1]) == 1 / (x[0] * x[1])


def test_small_answers_of_large_degree():
    monomial = prod(PolynomialRing(K, 3, "x").gens()) ** 50
    assert nonsymmetric_macdonald([50, 51, 50]) == monomial * E([0, 1, 0])
    assert terms(nonsymmetric_macdonald([0, 200], 0, 0)) == {(k, 200 - k): 1 for k in range(201)}
    assert key_expansion([0, 0, 16]).expand() == q_whittaker([16], 3)
    a, b = QQ((1, 2)), QQ((1, 3))

    def pochhammer(z, k):
        return prod(1 - z * a**i for i in range(k))

    g = [pochhammer(b, k) / pochhammer(a, k) for k in range(81)]
    assert terms(macdonald_P([80], 2, a, b)) == {(k, 80 - k): g[k] * g[80 - k] / g[80] for k in range(81)}
    shapes = [20, 10, 6, 4], [10] * 4
    assert kostka_macdonald(*shapes, 0, 2) == sum(c * 2**k for k, c in symfn.kostka_foulkes(*shapes))

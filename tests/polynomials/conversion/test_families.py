import pytest
from sage.all import ZZ, Partitions, SymmetricFunctions

from sage_mlq._polynomials.conversion.families import CLASSICAL


@pytest.mark.parametrize("size", range(15))
def test_the_bound_on_the_norm_of_a_monomial_function(size):
    """From degree 15 on, the count of tabloids in doc/engine.rst proves it."""
    integral = SymmetricFunctions(ZZ)
    for shape in Partitions(size):
        square = sum(value**2 for _, value in integral.schur()(integral.monomial()[shape]))
        assert square <= CLASSICAL["monomial"].norm(size) ** 2

import pytest
from sage.all import (
    ZZ,
    Partition,
    Partitions,
    prod,
)

from sage_mlq._kernels.kostka.jing import Column

R = ZZ["q"]
q = R.gen()
SMALL = [shape for size in range(6) for shape in Partitions(size)]


def q_hook(shape):
    shape = Partition(shape)
    above = q ** shape.conjugate().weighted_size() * prod(1 - q**k for k in range(1, shape.size() + 1))
    return above // prod(1 - q**hook for hook in shape.hooks())


@pytest.mark.parametrize("n, rows, bits", [(56, 3, 64), (150, 2, 128)])
def test_the_kernel_carries_between_limbs(n, rows, bits):
    column = Column((1,) * n, rows)
    values = {tuple(column.shape(i, False)): R(column.coefficients(i, False)) for i in range(len(column))}
    assert max(max(value) for value in values.values()) > 2**bits
    assert all(value == q_hook(shape) for shape, value in values.items())

"""
Multiline queues for SageMath.

The public interface is the names in ``__all__`` here and in :mod:`sage_mlq.words`. All else is private.

The mathematics follows O. Mandelshtam and J. Valencia-Porras, *Macdonald polynomials at t = 0 through
twisted multiline queues*, arXiv:2407.05362.

EXAMPLES::

    sage: from sage_mlq import MultilineQueue, q_whittaker
    sage: MultilineQueue("1 2 4 | 1 3 | 4").maj()
    1
    sage: q_whittaker([2, 1])
    q*s[1, 1, 1] + s[2, 1]
"""

__version__ = "1.0.0"

from inspect import signature as _signature

from . import _sage  # noqa: F401  Sage has to start before any part of it is imported.
from . import words as words
from ._options import TooLargeError
from .bijections._fillings import filling_maj, filling_quinv
from .display._picture import Picture
from .formulas._bases import ModifiedHallLittlewoodBasis, QWhittakerBasis
from .formulas._functions import (
    kostka_foulkes,
    modified_hall_littlewood,
    modified_kostka_foulkes,
    q_whittaker,
    schur_polynomial,
)
from .formulas._macdonald import asep_polynomial, macdonald_P
from .particles._asep import ASEP
from .particles._ringing import RingingPaths
from .particles._tasep import TASEP
from .particles._tazrp import TAZRP
from .queues._elements import (
    BosonicMultilineQueue,
    MultilineQueue,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
)
from .queues._operators import rsk_inverse, uncollapse
from .queues._paired import PairedMultilineQueue
from .queues._parents import (
    BosonicMultilineQueues,
    MultilineQueues,
    PairedMultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
)
from .sweeps._checkpoint import CheckpointError
from .sweeps._engine import SweepError
from .verification._report import VerificationReport
from .verification._verify import verify

# `words` is left out, so that `import *` does not hide Sage's own `words`.
__all__ = [
    "ASEP",
    "TASEP",
    "TAZRP",
    "BosonicMultilineQueue",
    "BosonicMultilineQueues",
    "CheckpointError",
    "ModifiedHallLittlewoodBasis",
    "MultilineQueue",
    "MultilineQueues",
    "PairedMultilineQueue",
    "PairedMultilineQueues",
    "Picture",
    "QWhittakerBasis",
    "RingingPaths",
    "SweepError",
    "TooLargeError",
    "TwistedBosonicMultilineQueue",
    "TwistedBosonicMultilineQueues",
    "TwistedMultilineQueue",
    "TwistedMultilineQueues",
    "VerificationReport",
    "asep_polynomial",
    "filling_maj",
    "filling_quinv",
    "kostka_foulkes",
    "macdonald_P",
    "modified_hall_littlewood",
    "modified_kostka_foulkes",
    "q_whittaker",
    "rsk_inverse",
    "schur_polynomial",
    "uncollapse",
    "verify",
]

for _public in map(globals().__getitem__, __all__):
    # A pickle names a class by its module. This keeps the private modules out of what users store.
    _public.__module__ = __name__
    # Help should show the arguments that a call takes, which Sage's classes give to __classcall__.
    if _call := vars(_public).get("__classcall_private__") or getattr(_public, "__classcall__", None):
        _parameters = list(_signature(_call).parameters.values())[1:]
        _public.__signature__ = _signature(_call).replace(parameters=_parameters)

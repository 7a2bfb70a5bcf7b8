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

from . import _sage  # noqa: F401  Sage has to start before any part of it is imported.
from . import words as words
from ._options import TooLargeError
from ._publish import publish as _make_public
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
from .queues._collapse import uncollapse
from .queues._elements import (
    BosonicMultilineQueue,
    MultilineQueue,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
)
from .queues._paired import PairedMultilineQueue
from .queues._parents import (
    BosonicMultilineQueues,
    MultilineQueues,
    PairedMultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
)
from .queues._rsk import rsk_inverse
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

for _name in __all__:
    _make_public(globals()[_name])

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

__version__ = "1.4.0"

# Sage has to start before any part of it is imported.
from ._core import start as _start  # noqa: F401

# isort: split
from . import words as words
from ._core.options import TooLargeError
from ._particles.models.asep import ASEP
from ._particles.models.infinite_asep import InfiniteASEP
from ._particles.models.infinite_tazrp import InfiniteTAZRP
from ._particles.models.interpolation_push import InterpolationPushTASEP
from ._particles.models.open_asep import OpenASEP, OpenTASEP
from ._particles.models.push import PushTASEP
from ._particles.models.tasep import TASEP
from ._particles.models.tazrp import TAZRP
from ._particles.ringing import BosonicRingingPaths, PushRingingPaths, RingingPaths
from ._polynomials.bases.hall_littlewood import HallLittlewoodBases
from ._polynomials.bases.macdonald import MacdonaldBases
from ._polynomials.bases.whittaker import ModifiedHallLittlewoodBasis, QWhittakerBasis
from ._polynomials.coefficients.signs import negative_part
from ._polynomials.coefficients.values import specialized
from ._polynomials.nonsymmetric.bases import ASEPBasis, NonsymmetricMacdonaldBasis
from ._polynomials.nonsymmetric.interpolation import (
    interpolation_asep_polynomial,
    interpolation_macdonald,
    interpolation_macdonald_P,
    interpolation_point,
)
from ._polynomials.nonsymmetric.keys import atom_expansion, atom_expansion_queues, key_expansion, key_expansion_queues
from ._polynomials.nonsymmetric.macdonald import asep_polynomial, nonsymmetric_macdonald
from ._polynomials.nonsymmetric.operators import cherednik_operator, demazure_operator, hecke_generator
from ._polynomials.operators.operators import delta_operator, nabla, theta_operator
from ._polynomials.quasisymmetric.indices import LastingComposition as _LastingComposition
from ._polynomials.quasisymmetric.macdonald import quasisymmetric_macdonald
from ._polynomials.symmetric.hall_littlewood import hall_littlewood_P, hall_littlewood_Qp, modified_hall_littlewood
from ._polynomials.symmetric.kostka import (
    kostka_foulkes,
    kostka_macdonald,
    modified_kostka_foulkes,
    modified_kostka_macdonald,
)
from ._polynomials.symmetric.macdonald import macdonald_P, modified_macdonald
from ._polynomials.symmetric.q_whittaker import q_whittaker, schur_polynomial
from ._polynomials.symmetric.schur_expansion import schur_expansion
from ._queues.pictures.picture import Picture
from ._queues.rows.fillings import filling_inv, filling_maj, filling_quinv
from ._queues.sets.pairings import PairedMultilineQueues
from ._queues.sets.parents import (
    BosonicMultilineQueues,
    MultilineQueues,
    SuperMultilineQueues,
    TwistedBosonicMultilineQueues,
    TwistedMultilineQueues,
)
from ._queues.single.classes import (
    BosonicMultilineQueue,
    MultilineQueue,
    SuperMultilineQueue,
    TwistedBosonicMultilineQueue,
    TwistedMultilineQueue,
)
from ._queues.single.collapses import uncollapse
from ._queues.single.paired import PairedMultilineQueue
from ._queues.single.paired import PairingStep as _PairingStep
from ._queues.single.turning import rsk_inverse
from ._queues.type_c.queue import TypeCMultilineQueue
from ._queues.type_c.queues import TypeCMultilineQueues
from ._release import former_names as _former_names
from ._release.publish import pickle_by_name as _pickle_by_name
from ._release.publish import publish as _publish
from ._sweeps.checkpoint import CheckpointError
from ._sweeps.engine import SweepError
from ._sweeps.views import View as _View
from ._verification.report import VerificationReport
from ._verification.runner import verify

# `words` is left out, so that `import *` does not hide Sage's own `words`.
__all__ = [
    "ASEP",
    "ASEPBasis",
    "BosonicMultilineQueue",
    "BosonicMultilineQueues",
    "BosonicRingingPaths",
    "CheckpointError",
    "HallLittlewoodBases",
    "InfiniteASEP",
    "InfiniteTAZRP",
    "InterpolationPushTASEP",
    "MacdonaldBases",
    "ModifiedHallLittlewoodBasis",
    "MultilineQueue",
    "MultilineQueues",
    "NonsymmetricMacdonaldBasis",
    "OpenASEP",
    "OpenTASEP",
    "PairedMultilineQueue",
    "PairedMultilineQueues",
    "Picture",
    "PushRingingPaths",
    "PushTASEP",
    "QWhittakerBasis",
    "RingingPaths",
    "SuperMultilineQueue",
    "SuperMultilineQueues",
    "SweepError",
    "TASEP",
    "TAZRP",
    "TooLargeError",
    "TwistedBosonicMultilineQueue",
    "TwistedBosonicMultilineQueues",
    "TwistedMultilineQueue",
    "TwistedMultilineQueues",
    "TypeCMultilineQueue",
    "TypeCMultilineQueues",
    "VerificationReport",
    "asep_polynomial",
    "atom_expansion",
    "atom_expansion_queues",
    "cherednik_operator",
    "delta_operator",
    "demazure_operator",
    "filling_inv",
    "filling_maj",
    "filling_quinv",
    "hall_littlewood_P",
    "hall_littlewood_Qp",
    "hecke_generator",
    "interpolation_asep_polynomial",
    "interpolation_macdonald",
    "interpolation_macdonald_P",
    "interpolation_point",
    "key_expansion",
    "key_expansion_queues",
    "kostka_foulkes",
    "kostka_macdonald",
    "macdonald_P",
    "modified_hall_littlewood",
    "modified_kostka_foulkes",
    "modified_kostka_macdonald",
    "modified_macdonald",
    "nabla",
    "negative_part",
    "nonsymmetric_macdonald",
    "q_whittaker",
    "quasisymmetric_macdonald",
    "rsk_inverse",
    "schur_expansion",
    "schur_polynomial",
    "specialized",
    "theta_operator",
    "uncollapse",
    "verify",
]

_publish([globals()[_name] for _name in __all__])
_pickle_by_name(_View)
_pickle_by_name(_LastingComposition, "_LastingComposition")
_pickle_by_name(_PairingStep, "_PairingStep")
_former_names.register()

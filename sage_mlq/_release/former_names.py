"""
Where earlier releases kept their classes.

A pickle that holds an unbound method, as ``P.filter(MultilineQueue.is_nonwrapping)`` does, names the private class
in which that release defined it. Empty modules under those names lead to the public classes.
"""

from collections.abc import Mapping
from importlib import import_module

from .publish import module_named

# For each module, its classes, and a public class that has their methods.
FORMER = {
    "display._picture": {"Picture": "Picture"},
    "formulas._bases": {"_Basis": "QWhittakerBasis"},
    "particles._asep": {"ASEP": "ASEP"},
    "particles._chain": {"Chain": "TASEP"},
    "particles._process": {"Process": "TASEP"},
    "particles._ringing": {"RingingPaths": "RingingPaths"},
    "particles._tasep": {"TASEP": "TASEP"},
    "particles._tazrp": {"TAZRP": "TAZRP"},
    "queues._collapse": {"CollapseMethods": "MultilineQueue"},
    "queues._conversions": {"ConversionMethods": "MultilineQueue"},
    "queues._core": {"QueueCore": "MultilineQueue"},
    "queues._crystal_parent": {"CrystalMethods": "MultilineQueues"},
    "queues._drawing": {"Drawable": "MultilineQueue", "DrawingMethods": "MultilineQueue"},
    "queues._elements": {
        "_Fermionic": "MultilineQueue",
        "_Bosonic": "BosonicMultilineQueue",
        "TwistedMultilineQueue": "TwistedMultilineQueue",
    },
    "queues._finite_sets": {"FiniteSet": "MultilineQueues"},
    "queues._labels": {"LabelMethods": "MultilineQueue"},
    "queues._operators": {"OperatorMethods": "MultilineQueue"},
    "queues._paired": {"PairedMultilineQueue": "PairedMultilineQueue"},
    "queues._parents": {"_Queues": "MultilineQueues"},
    "queues._rsk": {"RSKMethods": "MultilineQueue"},
    "queues._sweeping": {"SweepMethods": "MultilineQueues"},
    "verification._report": {"VerificationReport": "VerificationReport"},
}


# The modules of 1.1 and 1.2 with a private class that a pickle may name, as that of a basis's construction does.
MOVED = {
    "_symmetric.bases": "_polynomials.bases.basis",
    "_bases.basis": "_polynomials.bases.basis",
    "_bases.elements": "_polynomials.bases.elements",
    "_bases.hall_littlewood": "_polynomials.bases.hall_littlewood",
    "_bases.macdonald": "_polynomials.bases.macdonald",
    "_bases.whittaker": "_polynomials.bases.whittaker",
    "_input.parameters": "_core.input.parameters",
    "_nonsymmetric.bases": "_polynomials.nonsymmetric.bases",
    "_sets.graph": "_queues.sets.graph",
}


def register(public: Mapping[str, object]) -> None:
    for path, classes in FORMER.items():
        vars(module_named(f"sage_mlq.{path}")).update({old: public[new] for old, new in classes.items()})
    for old, new in MOVED.items():
        members = vars(import_module(f"sage_mlq.{new}")).items()
        vars(module_named(f"sage_mlq.{old}")).update((name, value) for name, value in members if name[0] != "_")

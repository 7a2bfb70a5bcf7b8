"""Start Sage, or say how to get it."""

from importlib import import_module
from importlib.util import find_spec

_ADVICE = (
    "Install this package into your own Sage with 'make install SAGE=sage', or get Sage as wheels with "
    "'pip install \".[passagemath]\"', both in a clone of sage-mlq."
)

if find_spec("sage") is None:
    raise ImportError(f"sage_mlq needs SageMath, and this Python has none. {_ADVICE}")
try:
    import_module("sage.all")
except ImportError as error:
    raise ImportError(
        f"sage_mlq needs a whole SageMath, and this one fails to start ({error}). A partial passagemath, such "
        f"as one without passagemath-singular, can give wrong Macdonald polynomials. {_ADVICE}"
    ) from error

"""The command ``python -m sage_mlq``."""

import sys

from .verification._command import main

if __name__ == "__main__":
    sys.exit(main())

"""``python -m uwlib`` is the ``uwlib`` command."""

import sys

from uwlib.cli import main

if __name__ == "__main__":
    sys.exit(main())

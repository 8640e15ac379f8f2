"""Run the benchmarks of all chapters, or of those named, and record them in data/benchmarks/."""

import importlib
import sys

from benchmarks.record import Record
from uwlib.common import checks
from uwlib.study.catalog import CHAPTERS

if __name__ == "__main__":
    for chapter in [checks.choice("chapter", name, CHAPTERS) for name in sys.argv[1:]] or CHAPTERS:
        record = Record(chapter)
        importlib.import_module(f"benchmarks.{chapter}").run(record)
        record.save()

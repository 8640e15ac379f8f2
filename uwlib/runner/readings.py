"""``make readings``: run each paper's experiment under every reading."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import Any

import joblib
from tqdm import tqdm

from uwlib.common import checks
from uwlib.errors import InputError
from uwlib.runner import workers
from uwlib.runner.experiments import Experiment
from uwlib.study import catalog, recording
from uwlib.study.claims import Ledger


def record(experiment: Experiment) -> None:
    """Run the trials that are missing or out of date, and then sum up all of them anew."""
    chapter, readings = experiment.chapter, experiment.ledger.readings
    summary = {"format_version": recording.FORMAT_VERSION, "trials": {}}
    summary |= recording.read_summary(chapter)
    fingerprints: Any = summary["trials"]
    fingerprint = experiment.fingerprint()
    by_key = {readings.trials_key(reading): reading for reading in readings.tried()}
    for key, reading in tqdm(by_key.items(), chapter, unit="reading"):
        file = recording.trials_file(chapter, key)
        if fingerprints.get(key) != fingerprint or not file.exists():
            _write(file, recording.as_csv(experiment.run(reading)))
            fingerprints[key] = fingerprint
            _write(recording.summary_file(chapter), _as_json(summary))
    for key in fingerprints.keys() - by_key.keys():
        recording.trials_file(chapter, key).unlink(missing_ok=True)
        del fingerprints[key]
    summary["readings"] = [
        {"choices": reading, "measured": experiment.measure(reading)}
        for reading in readings.tried()
    ]
    summary["false_alarm"] = experiment.false_alarms()
    _write(recording.summary_file(chapter), _as_json(summary))


@contextmanager
def on_cluster(scheduler: str) -> Iterator[None]:
    """Send the trials of this block to a Dask cluster."""
    with workers.connect(scheduler) as client, joblib.parallel_config("dask", client=client):
        yield


def _as_json(summary: dict[str, Any]) -> str:
    """A line a reading or a claim, which keeps the file short and its changes legible."""
    parts = []
    for key, value in summary.items():
        if isinstance(value, list):
            text = "[\n" + ",\n".join(map(json.dumps, value)) + "\n]"
        else:
            text = json.dumps(value, indent=1)
        parts.append(f"{json.dumps(key)}: {text}")
    return "{\n" + ",\n".join(parts) + "\n}\n"


def _write(file: Path, content: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    file.with_suffix(".partial").write_text(content, encoding="utf-8", newline="")
    file.with_suffix(".partial").replace(file)


def main() -> None:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("chapters", nargs="*", metavar="CHAPTER")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    arguments = parser.parse_args()
    known = [chapter for chapter in catalog.CHAPTERS if Ledger.of(chapter).readings.named]
    chapters = [checks.choice("chapter", name, known) for name in arguments.chapters] or known
    with on_cluster(arguments.scheduler) if arguments.scheduler else nullcontext():
        for chapter in chapters:
            record(Experiment(chapter))


if __name__ == "__main__":
    try:
        main()
    except InputError as error:
        sys.exit(f"InputError: {error}")
    except KeyboardInterrupt:
        sys.exit("Interrupted. The same command goes on from here.")

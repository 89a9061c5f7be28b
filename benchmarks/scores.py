"""Measures the evaluation itself, through the command, on simulated recordings. Needs NumPy, and Linux or macOS.

    scores.py memory TOOL...   peak memory of --split file with 50 and with 500 tiny recordings
    scores.py tuning TOOL...   accuracy of tune after csp, beside an untuned svm

TOOL is the command to run, such as `signalflow`, so that two versions can be compared.
"""
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

RATE = 64


def record(path: Path, trials: np.ndarray, classes: np.ndarray) -> None:
    """Writes trials (trial x sample x channel) one after another."""
    lines = ["time," + ",".join(f"E{c}" for c in range(trials.shape[2])) + ",marker"]
    for i, row in enumerate(trials.reshape(-1, trials.shape[2])):
        trial, place = divmod(i, trials.shape[1])
        marker = "ab"[classes[trial]] if place == 0 else ""
        lines.append(f"{i / RATE}," + ",".join(f"{value:.5g}" for value in row) + f",{marker}")
    path.write_text("\n".join(lines) + "\n")


def chain(path: Path, *nodes: dict) -> Path:
    named = {"n0": {"type": "source"}} | {f"n{i + 1}": node | {"in": f"n{i}"} for i, node in enumerate(nodes)}
    path.write_text(json.dumps({"version": 1, "nodes": named}))
    return path


def evaluate(tool: list[str], *arguments: object) -> tuple[dict, float]:
    """The result, and the peak resident memory in MB."""
    command = [*tool, "evaluate", *map(str, arguments), "--json", "--threads", "2"]
    child = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    printed = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        sys.exit(f"This failed: {' '.join(command)}")
    return json.loads(printed), usage.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)


def memory(tool: list[str], folder: Path) -> None:
    random = np.random.default_rng(0)
    front = [{"type": "epoch", "length": 0.5}, {"type": "statistics"}]
    for count in (50, 500):
        inputs = folder / str(count)
        inputs.mkdir()
        for i in range(count):
            record(inputs / f"{i:03}.csv", random.normal(0, 10, (20, RATE // 2, 4)), np.arange(20) % 2)
        for classifier in ("lda", "knn"):
            graph = chain(folder / "graph.json", *front, {"type": classifier})
            _, peak = evaluate(tool, graph, "--input", inputs, "--split", "file")
            print(f"{count} recordings, {classifier}: {peak:.0f} MB")


def tuning(tool: list[str], folder: Path) -> None:
    """Few trials of many channels, where CSP fits its own training trials far better than new ones."""
    random = np.random.default_rng(0)
    front = [{"type": "epoch", "length": 1}, {"type": "csp"}, {"type": "standardise"}]
    choices = {"svm": {"type": "svm"}, "tune": {"type": "tune", "population": 12, "generations": 5}}
    scores = {name: [] for name in choices}
    for _ in range(20):
        classes = np.arange(240) % 2
        sources = random.normal(0, 10, (240, RATE, 24)) * np.exp(random.normal(0, 0.15, (240, 1, 24)))
        sources[np.arange(240), :, classes] *= 1.35
        record(folder / "subject.csv", sources @ random.normal(0, 1, (24, 24)), classes)
        for name, choice in choices.items():
            graph = chain(folder / "graph.json", *front, choice)
            result, _ = evaluate(tool, graph, "--input", folder / "subject.csv", "--split", "first:40")
            scores[name].append(100 * result["accuracy"])
    for name, values in scores.items():
        print(f"{name}: {np.mean(values):.1f} %, standard error {np.std(values, ddof=1) / len(values) ** 0.5:.1f}")


if __name__ == "__main__":
    measures = {"memory": memory, "tuning": tuning}
    if len(sys.argv) < 3 or sys.argv[1] not in measures:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as temporary:
        measures[sys.argv[1]](sys.argv[2:], Path(temporary))

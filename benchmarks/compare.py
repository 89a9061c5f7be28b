"""Runs SignalFlow and its peers side by side, checks that their results agree, and prints the ratios as Markdown.

Usage: /usr/bin/python3 benchmarks/compare.py [SECTION ...]
Sections: kernels, latency, process, scaling, svm, formats; all by default. It packs and installs the tool first.
Needs Debian's python3-mne, python3-pywt, python3-sklearn, libopenblas0-pthread and time,
about 12 GB of memory for MNE and 8 GB of disk, and ../shared for real recordings.
"""
import os

# Before NumPy loads: one thread, and the best kernels for this processor.
os.environ["OPENBLAS_NUM_THREADS"] = "1"
os.environ.pop("OPENBLAS_CORETYPE", None)
os.environ.pop("OPENBLAS_L2_SIZE", None)

import json
import statistics
import subprocess
import sys
import tempfile
import time
import timeit
from pathlib import Path

import numpy as np

sys.dont_write_bytecode = True
import peers

ROOT = Path(__file__).resolve().parent.parent
SHARED = ROOT.parent / "shared"
SCRATCH = tempfile.TemporaryDirectory(prefix="signalflow-")
WORK = Path(SCRATCH.name)
TOOL = os.environ.get("SIGNALFLOW") or WORK / "tool/signalflow"
DRIVER = ROOT / "artifacts/bin/SignalFlow.Benchmarks/release/SignalFlow.Benchmarks"
WIDTHS = {"Best": {}, "AVX2": {"DOTNET_EnableAVX512": "0"}, "128 bits": {"DOTNET_EnableAVX2": "0"}}


def run(*command, env=None):
    done = subprocess.run([str(part) for part in command], capture_output=True, text=True, env={**os.environ, **(env or {})})
    if done.returncode:
        sys.exit(f"{command} failed:\n{done.stdout[-2000:]}{done.stderr[-2000:]}")
    return done.stdout


def whole_process(*command, repeats=3):
    """The median wall time in seconds, and the peak memory in MB. GNU time starts it, because a child inherits its parent's peak."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        run("/usr/bin/time", "-f", "%M", "-o", WORK / "peak", *command)
        times.append(time.perf_counter() - started)
    return statistics.median(times), int((WORK / "peak").read_text()) / 1024


def agree(what, ours, theirs, tolerance=1e-8):
    difference = np.max(np.abs(np.ravel(ours) - np.ravel(theirs))) / np.max(np.abs(theirs))
    if not difference < tolerance:
        sys.exit(f"{what}: the results differ by {difference:g}.")


def graph(*nodes):
    """A file with a source and these nodes in a row."""
    chain = {f"n{i + 1}": {**node, "in": f"n{i}"} for i, node in enumerate(nodes)}
    (WORK / "graph.json").write_text(json.dumps({"version": 1, "nodes": {"n0": {"type": "source"}, **chain}}))
    return WORK / "graph.json"


def numbers(lines):
    return np.array([list((item.get("values") or item["scores"]).values()) for item in map(json.loads, lines.splitlines())])


def table(title, header, rows):
    print(f"\n### {title}\n\n| {' | '.join(header)} |\n{'|---' * len(header)}|")
    for row in rows:
        print(f"| {' | '.join(map(str, row))} |", flush=True)


def simulated(seconds, channels=64, extension="edf"):
    path = WORK / f"{seconds}s-{channels}.{extension}"
    if not path.exists():
        run(TOOL, "convert", f"sim:ssvep,channels={channels},rate=1000", path, "--duration", seconds)
    return path


def alpha_power():
    return graph({"type": "car"}, {"type": "butterworth", "low": 5, "high": 45}, {"type": "window", "length": 1}, {"type": "bandpower", "low": 8, "high": 12})


def density(power, length):
    """A raw power spectrum in the terms of the spectrum node, which removes the mean and gives one-sided densities."""
    return (power * np.r_[0, np.full(length // 2 - 1, 2), 1] / (peers.RATE * length)).T


def kernels():
    band, cca = {"type": "butterworth", "low": 5, "high": 45}, {"type": "cca", "frequencies": peers.FORTY, "harmonics": 5}
    bank = {"type": "filterbank", "bands": peers.BANDS, "zeroPhase": True}
    # Name: peer, its call, shape, our nodes, their result in our layout, and the least multiply-adds that our method needs.
    cases = {
        "butterworth-32": ("SciPy", peers.band_pass, (64, 32), [band], np.transpose, 64 * 32 * 17),
        "butterworth-1024": ("SciPy", peers.band_pass, (64, 1024), [band], np.transpose, 64 * 1024 * 17),
        "spectrum-512": ("SciPy", peers.power, (64, 512), [{"type": "spectrum"}], lambda p: density(p, 512), 64 * 512 * np.log2(512)),
        "spectrum-1250": ("SciPy", peers.power, (64, 1250), [{"type": "spectrum"}], lambda p: density(p, 1250), 64 * 1250 * np.log2(1250)),
        "wavelet": ("PyWavelets", peers.wavelet, (128, 1024), [{"type": "dwt", "wavelet": "db4", "levels": 5}], lambda b: np.hstack(b).T, 128 * 1984 * 8),
        "cca-40": ("NumPy", peers.cca, (9, 500), [cca], np.array, 9 * 250 * 400),
        "fbcca-40": ("NumPy", peers.fbcca, (9, 500), [bank, cca], np.array, 5 * (9 * 250 * 400 + 9 * 1081 * 17)),
    }
    calls = {}
    for name, (_, prepare, shape, nodes, convert, _) in cases.items():
        x = np.random.default_rng(0).normal(size=shape)
        calls[name] = prepare(x)
        np.savetxt(WORK / "x.csv", x.T, delimiter=",", header=",".join(f"E{c}" for c in range(len(x))), comments="")
        path = graph(*([] if nodes == [band] else [{"type": "window", "length": shape[1] / peers.RATE}]), *nodes)
        for width, env in WIDTHS.items():
            agree(f"{name}, {width}", numbers(run(TOOL, "run", path, "-i", WORK / "x.csv", "--set", f"n0.rate={peers.RATE}", "--json", env=env)), convert(calls[name]()))

    rounds = []
    for _ in range(3):
        now = {"peer": {name: statistics.median(timeit.repeat(call, number=50, repeat=9)) / 50 for name, call in calls.items()}}
        if (SHARED / "reference/speed.py").exists():
            # Whichever Python route is faster is the one to beat.
            yardstick = json.loads(run(sys.executable, "-B", SHARED / "reference/speed.py"))
            now["peer"] = {name: min(seconds, yardstick[name]) for name, seconds in now["peer"].items()}
        for width, env in WIDTHS.items():
            timed = json.loads(run(TOOL, "bench", "--json", *(f"--only={name}" for name in cases), env=env))
            now[width] = {name: entry["secondsPerCall"] for name, entry in timed.items()}
        rounds.append(now)
    t = {side: {name: statistics.median(each[side][name] for each in rounds) for name in cases} for side in rounds[0]}
    nwaves, limits = json.loads(run(DRIVER, "nwaves")), json.loads(run(DRIVER, "limits"))
    for name, entry in nwaves.items():
        agree(f"{name}, NWaves", 1 + entry["difference"], 1, 1e-6)

    table("Kernels", ["Workload", "Peer", "Peer (µs)", "Ours (µs)", "Times faster", "With AVX2", "With 128 bits", "Against NWaves"], (
        [f"`{name}`", case[0], f"{1e6 * t['peer'][name]:.0f}", f"{1e6 * t['Best'][name]:.3g}", *(f"{t['peer'][name] / t[width][name]:.1f}" for width in WIDTHS),
         f"{nwaves[name]['secondsPerCall'] / t['Best'][name]:.1f}" if name in nwaves else ""] for name, case in cases.items()))
    print(f"\nOne core, at {limits['bits']} bits: {limits['multiplyAddsPerSecond'] / 1e9:.0f} billion multiply-adds a second, "
          f"or {limits['valuesCopiedPerSecond'] / 1e9:.1f} billion values copied.")
    table("Distance from the limits", ["Workload", "Time that its arithmetic needs", "Time that copying its input would take"], (
        [f"`{name}`", *(f"{100 * least / t['Best'][name]:.0f} %" for least in (case[5] / limits["multiplyAddsPerSecond"], np.prod(case[2]) / limits["valuesCopiedPerSecond"]))]
        for name, case in cases.items()))


def latency():
    result = json.loads(run(DRIVER, "latency"))
    table("From the last sample to a 40-target FBCCA decision", ["Median (µs)", "p99 (µs)", "Collections", "Bytes allocated"],
          [[f"{1e6 * result['median']:.0f}", f"{1e6 * result['p99']:.0f}", result["collections"], result["bytes"]]])


def process():
    def row(title, job, recording, path, repeats):
        ours, our_memory = whole_process(TOOL, "run", path, "-i", recording, "--output", WORK / "out.jsonl", repeats=5)
        theirs, their_memory = whole_process(sys.executable, peers.__file__, job, recording, WORK / "out.npy", repeats=repeats)
        agree(title, numbers((WORK / "out.jsonl").read_text()), np.load(WORK / "out.npy"))
        return [title, f"{theirs:.2f}", f"{ours:.2f}", f"{theirs / ours:.1f}", f"{their_memory:.0f}", f"{our_memory:.0f}"]

    rows = [row("An hour of 64 channels at 1 kHz", "hour", simulated(3600), alpha_power(), 1)]
    for recording in sorted(SHARED.glob("data/exoskeleton/*/*.gdf"))[:1]:
        rows.append(row("The exoskeleton example", "exoskeleton", recording, ROOT / "graphs/datasets/exoskeleton-cca.json", 5))
    table("Whole processes", ["Job", "MNE (s)", "Ours (s)", "Times faster", "MNE (MB)", "Ours (MB)"], rows)


def scaling():
    def sized(seconds, channels):
        wall, memory = whole_process(TOOL, "run", alpha_power(), "-i", simulated(seconds, channels), "--output", WORK / "out.csv")
        return [seconds, channels, f"{wall:.2f}", f"{1e9 * wall / (seconds * 1000 * channels):.1f}", f"{memory:.0f}"]

    table("Length and channels", ["Seconds", "Channels", "Time (s)", "Per value (ns)", "Memory (MB)"], (sized(*size) for size in ((360, 64), (3600, 64), (360, 640))))
    if not (SHARED / "data/avi").exists():
        return
    avi = [ROOT / "graphs/datasets/avi-spectrum.json", "-i", SHARED / "data/avi"]
    search = ["train", *avi, "--model", WORK / "model.json", "--duration", 96, "--set=choice.type=tune", "--set=choice.generations=1"]
    # A short and a long job of each kind, because starting up and reading take the same second on any number of cores.
    jobs = {
        "`evaluate`, ten folds of an SVM": ["evaluate", *avi, "--folds", 10],
        "`evaluate`, ten folds of 300 boosted trees": ["evaluate", *avi, "--folds", 10, "--set=choice.type=adaboost", "--set=choice.rounds=300"],
        "`train`, a search over 24 SVMs": [*search, "--set=choice.population=24"],
        "`train`, a search over 100 SVMs": [*search, "--set=choice.population=100"],
    }
    times = {title: [whole_process(TOOL, *job, "--threads", threads, repeats=1)[0] for threads in (1, 2)] for title, job in jobs.items()}
    table("Two cores", ["Whole process", "One thread (s)", "Two (s)", "Times faster"], ([title, f"{a:.2f}", f"{b:.2f}", f"{a / b:.2f}"] for title, (a, b) in times.items()))


def svm():
    if not (SHARED / "data/avi").exists():
        return
    from sklearn.model_selection import PredefinedSplit, cross_val_predict
    from sklearn.svm import SVC
    ours = json.loads(run(DRIVER, "svm", ROOT / "graphs/datasets/avi-spectrum.json", SHARED / "data/avi"))
    x, y, folds = np.reshape(ours["values"], (len(ours["labels"]), -1)), np.array(ours["labels"]), PredefinedSplit(ours["folds"])
    started = time.perf_counter()
    accuracies = [np.mean(cross_val_predict(SVC(C=c, gamma=gamma, cache_size=1000), x, y, cv=folds) == y) for c, gamma in ours["candidates"]]
    theirs, count = time.perf_counter() - started, len(accuracies)
    difference = np.max(np.abs(np.subtract(accuracies, ours["accuracies"])))
    agree("SVM search", 1 + difference, 1, 0.01)
    table(f"SVM search: ten-fold fitness of {count} candidates on {x.shape[0]} x {x.shape[1]}",
          ["scikit-learn (s per candidate)", "Ours (s per candidate)", "Times faster", "Largest difference in accuracy (points)"],
          [[f"{theirs / count:.2f}", f"{ours['seconds'] / count:.3f}", f"{theirs / ours['seconds']:.1f}", f"{100 * difference:.2f}"]])


def formats():
    def row(extension):
        cells = [extension.upper()]
        for seconds in (360, 3600):
            wall, memory = whole_process(TOOL, "run", alpha_power(), "-i", simulated(seconds, 64, extension), "--output", WORK / "out.csv", repeats=1)
            cells += [f"{wall:.1f}", f"{memory:.0f}"]
            if extension != "edf":
                simulated(seconds, 64, extension).unlink()
        return cells

    table("Streaming 64 channels at 1 kHz through the same graph", ["Format", "6 minutes (s)", "(MB)", "An hour (s)", "(MB)"], map(row, ("edf", "xdf", "csv")))


if __name__ == "__main__":
    sections = {section.__name__: section for section in (kernels, latency, process, scaling, svm, formats)}
    if set(sys.argv[1:]) - set(sections):
        sys.exit(__doc__)
    if "openblas" not in Path("/proc/self/maps").read_text():
        sys.exit("NumPy is not using OpenBLAS, which makes it four times slower than it should be. Install libopenblas0-pthread.")
    run("dotnet", "build", "-c", "Release", ROOT / "benchmarks/SignalFlow.Benchmarks")
    if not Path(TOOL).exists():
        # A version of its own, so that no cached package can stand in for it.
        version = f"0.0.0-compare{int(time.time())}"
        run("dotnet", "pack", ROOT / "src/SignalFlow.Cli", "-o", WORK / "packages", f"-p:Version={version}", "-p:BuildPage=false")
        run("dotnet", "tool", "install", "SignalFlow.Cli", "--version", version, "--tool-path", WORK / "tool", "--add-source", WORK / "packages")
    for name in sys.argv[1:] or sections:
        sections[name]()

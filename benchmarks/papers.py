"""Prints SignalFlow's figures in docs/papers.md, each with the options that gave it.

Usage: python3 benchmarks/papers.py DATA_FOLDER [soltani] [acampora] [li] [esfahani]
It runs `signalflow`, or the program named by the variable SIGNALFLOW, on one thread.
"""
import json
import os
import subprocess
import sys
from pathlib import Path
from statistics import mean

GRAPHS = Path(__file__).resolve().parent.parent / "graphs"
DATA = Path(sys.argv[1])


def evaluate(graph, files, options):
    """Words with an = in them are settings."""
    words = [part for word in options.split() for part in (["--set", word] if "=" in word else [word])]
    command = [os.environ.get("SIGNALFLOW", "signalflow"), "evaluate", GRAPHS / f"{graph}.json", "--json", "--threads", "1", *words, "--input", *files]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode:
        sys.exit(done.stderr)
    return json.loads(done.stdout)


def row(name, graph, groups, options, seeds=1):
    """The mean accuracy over groups of files that are scored apart, and over seeds."""
    results = [[evaluate(graph, files, f"{options} --seed {seed}") for files in groups] for seed in range(seeds)]
    scores = [100 * mean(result["accuracy"] for result in each) for each in results]
    spread = f" (seeds: {' '.join(f'{score:.1f}' for score in scores)})" if seeds > 1 else ""
    honest = f", by trial {100 * results[0][0]['byTrial']['accuracy']:.1f}" if "byTrial" in results[0][0] else ""
    print(f"{name}: {mean(scores):.1f}{spread}{honest}    {options}", flush=True)


def soltani():
    subjects = [sorted(folder.glob("*_raw.fif")) for folder in sorted(DATA.glob("exoskeleton/subject*"))]
    bayes, only = "choice.type=naivebayes", "scaled.in=bands choice.in=scaled bands.frequencies=13,17,21 chosen.count=3"
    for name, options in {
        "GA, SVM": "", "GA, Bayes": bayes, "GA by accuracy, SVM": "chosen.fitness=accuracy",
        "no selection, SVM": "choice.in=scaled", "no selection, Bayes": f"choice.in=scaled {bayes}",
        "Bhattacharyya, Bayes": f"chosen.method=bhattacharyya {bayes}", "decision tree, Bayes": f"chosen.method=tree {bayes}",
        "CWT, SVM": f"bands.type=cwt {only}", "F-test, SVM": f"bands.type=ftest bands.perChannel=true {only}",
        "GA, SVM, small Laplacian": "spatial.type=laplacian", "GA, SVM, large Laplacian": "spatial.type=laplacian spatial.size=large",
    }.items():
        row(name, "datasets/exoskeleton-wavelet-ga", subjects, f"--folds 3 {options}", seeds=3)


def acampora():
    files = [sorted(DATA.glob("avi/*multitarget.mat"))]
    for seconds, c, gamma in ((2, 59, 0.0031), (3, 689, 0.0025), (4, 28, 0.0019), (5, 79, 0.0029), (6, 187, 0.0046)):
        windows = f"--split window windows.length={seconds} windows.step={seconds / 20}"
        for name, options in {"LDA": "choice.type=lda", "logistic": "choice.type=logistic",
                              "SVM, published settings": f"choice.type=svm choice.c={c} choice.gamma={gamma}"}.items():
            row(f"{seconds} s, {name}", "datasets/avi-single-channel-svm", files, f"{windows} {options}")
    row("2 s, SVM, tuned", "datasets/avi-single-channel-svm", files, "--split window")


def li():
    def graz(name, options, seeds=1):
        row(name, "datasets/graz-ar-wavelet-aga", [[DATA / "graz2003/BCIcomp2dataset3.mat"]], f"--split first:140 {options}", seeds)

    standard = "chosen.adaptive=false chosen.crossover=0.8 chosen.mutation=0.03"
    for name, options in {"adaptive GA": "", "standard GA": standard, "adaptive GA, pressure 0.8": "chosen.pressure=0.8"}.items():
        graz(name, options, seeds=5)
    graz("adaptive GA, PNN", "choice.type=pnn")
    for name, options in {"all features": "", "all features, PNN": "choice.type=pnn", "wavelets alone": "scaled.in=wavelets",
                          "AR alone": "features.in=ar,arSummary", "Burg": "models.method=burg", "Yule-Walker": "models.method=yuleWalker",
                          "CSP": "motor.type=butterworth motor.low=8 motor.high=30 arSummary.type=csp arSummary.in=trials scaled.in=arSummary"}.items():
        graz(name, f"choice.in=scaled {options}")
    packets = "motor.channels=C3,Cz,C4 models.type=waveletpacket models.levels=5 models.measures=logPower,mean scaled.in=models choice.type=pnn"
    graz("packets, all", f"{packets} choice.in=scaled")
    for size in (5, 20, 50):
        for name, options in {"adaptive GA": "", "standard GA": standard, "Fisher": "chosen.method=fisher", "forward": "chosen.method=forward"}.items():
            graz(f"packets, {size}, {name}", f"{packets} chosen.count={size} {options}")


def esfahani():
    subjects = [[path] for path in sorted(DATA.glob("nakanishi12/*.mat"))]
    argmax = "choice.type=argmax choice.in=features --tap choice"
    psda = "features.type=psda features.frequencies=" + ",".join(str(9.25 + k / 2) for k in range(12))
    rows = {tap: f"--tap {tap}" for tap in ("linearSvm", "polySvm", "knn", "lda", "adaTree", "totalTree", "adaLda", "choice")}
    for name, options in (rows | {"mRMR keeps 11": "chosen.count=11", "CCA": argmax, "PSDA": f"{psda} {argmax}"}).items():
        row(name, "datasets/nakanishi-cca-ensemble", subjects, options)
    for name, options in rows.items():
        row(f"across subjects, {name}", "datasets/nakanishi-cca-ensemble", [sum(subjects, [])], f"--split file {options}")


for paper in (soltani, li, esfahani, acampora):
    if paper.__name__ in sys.argv[2:] or len(sys.argv) == 2:
        print(f"# {paper.__name__}")
        paper()

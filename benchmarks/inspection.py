"""Times `signalflow inspect --report` on simulated EEG of growing length, beside MNE, and prints Markdown.

Usage: /usr/bin/python3 benchmarks/inspection.py [MINUTES ...]
The default is 5 and 60. SIGNALFLOW names the command, if it is not `signalflow`. Needs Linux, NumPy and MNE.
MNE loads the same file and computes its spectrum and an average per marker; it judges and draws nothing.
"""
import os
import shlex
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

RATE = 500
NAMES = (
    "Fp1 Fp2 AF3 AF4 F7 F3 Fz F4 F8 FC5 FC1 FC2 FC6 T7 C3 Cz C4 T8 CP5 CP1 CP2 CP6 P7 P3 Pz P4 P8 PO3 PO4 O1 Oz O2"
).split()
FLICKER = [8, 10, 12, 15]
TRIAL_SECONDS = 6
PEER = """
import sys, mne
raw = mne.io.read_raw_brainvision(sys.argv[1], preload=True)
raw.compute_psd()
mne.Epochs(raw, *mne.events_from_annotations(raw), tmin=-0.2, tmax=1).average(by_event_type=True)
"""


def write_brainvision(folder, minutes):
    """Trials of noise with 4 s of flicker on the last three channels, written one at a time."""
    random = np.random.default_rng(0)
    length = TRIAL_SECONDS * RATE
    seconds = np.arange(length) / RATE
    markers = []
    with open(folder / "eeg.eeg", "wb") as data:
        for trial in range(int(minutes * 60 / TRIAL_SECONDS)):
            hertz = FLICKER[trial % len(FLICKER)]
            samples = 10 * random.standard_normal((length, len(NAMES)), dtype=np.float32)
            samples[:, -3:] += (3 * np.sin(2 * np.pi * hertz * seconds) * (seconds < 4))[:, None]
            data.write(samples.astype("<f4").tobytes())
            markers.append(f"Mk{trial + 1}=Stimulus,S {hertz},{trial * length + 1},1,0")
    header = [
        "Brain Vision Data Exchange Header File Version 1.0",
        "[Common Infos]",
        "DataFile=eeg.eeg",
        "MarkerFile=eeg.vmrk",
        "DataFormat=BINARY",
        "DataOrientation=MULTIPLEXED",
        f"NumberOfChannels={len(NAMES)}",
        f"SamplingInterval={1_000_000 // RATE}",
        "[Binary Infos]",
        "BinaryFormat=IEEE_FLOAT_32",
        "[Channel Infos]",
        *(f"Ch{k + 1}={name},,1,uV" for k, name in enumerate(NAMES)),
    ]
    marker_header = ["Brain Vision Data Exchange Marker File, Version 1.0", "[Common Infos]", "[Marker Infos]"]
    (folder / "eeg.vhdr").write_text("\n".join(header) + "\n")
    (folder / "eeg.vmrk").write_text("\n".join(marker_header + markers) + "\n")
    return folder / "eeg.vhdr"


def measure(*command):
    start = time.perf_counter()
    child = subprocess.Popen([str(part) for part in command], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        sys.exit(f"{command[0]} failed.")
    return time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main():
    tool = shlex.split(os.environ.get("SIGNALFLOW", "signalflow"))
    print("| Minutes | Seconds | CPU seconds | Peak MB | MNE's CPU seconds | MNE's peak MB |")
    print("|---|---|---|---|---|---|")
    for minutes in map(float, sys.argv[1:] or [5, 60]):
        with tempfile.TemporaryDirectory(prefix="signalflow-") as name:
            recording = write_brainvision(Path(name), minutes)
            wall, cpu, memory = measure(*tool, "inspect", recording, "--report", Path(name) / "report.html")
            _, peer_cpu, peer_memory = measure(sys.executable, "-c", PEER, recording)
        row = f"| {minutes:g} | {wall:.1f} | {cpu:.1f} | {memory:.0f} | {peer_cpu:.1f} | {peer_memory:.0f} |"
        print(row, flush=True)


if __name__ == "__main__":
    main()

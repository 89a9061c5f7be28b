"""Writes one simulated recording with bad spans in each format that has durations, and the cues that MNE keeps.

usage: bad_spans.py FOLDER. Each recording NAME gets NAME.kept, with the samples of the cues whose epochs are left.
"""
import os
import sys

import mne
import numpy as np
from scipy.io import savemat

os.chdir(sys.argv[1])
mne.set_log_level("ERROR")
RATE, SECONDS = 128, 40
SPANS = [
    (3, 1, "BAD_between"),  # from the end of one epoch to the start of the next
    (6.5, 2, "BAD_two"),
    (11.5, 0.5 + 1 / RATE, "bad blink"),  # the first sample of an epoch
    (15 - 1 / RATE, 0.25, "BAD_last"),
    (17.25, 13, "BAD_long"),
    (34.5, 0, "BAD_point"),
]
events = sorted([(t, 1.5, "go") for t in range(2, 38, 2)] + SPANS)
onsets, durations, texts = zip(*events)
data = np.random.default_rng(1).integers(-99, 99, (1, RATE * SECONDS)).astype("<i2")


def write(name, content):
    with open(name, "wb") as file:
        file.write(content if isinstance(content, bytes) else content.encode())


def edf(name, listed):
    fields = [(8, 0), (80, "X X X X"), (80, "Startdate X X X X"), (8, "01.01.00"), (8, "00.00.00"), (8, 768)]
    fields += [(44, "EDF+C"), (8, 1), (8, SECONDS), (4, 2), (16, "Oz"), (16, "EDF Annotations"), (160, "")]
    fields += [(8, "uV"), (8, "")] + 2 * [(8, -32768), (8, -32768), (8, 32767), (8, 32767)]
    fields += [(160, ""), (8, data.size), (8, 512), (64, "")]
    lists = "+0\x14\x14\0" + "".join(f"+{t}\x15{d}\x14{text}\x14\0" for t, d, text in listed)
    header = "".join(str(value).ljust(size) for size, value in fields)
    write(name, header.encode() + data.tobytes() + lists.encode().ljust(1024, b"\0"))


def keep(name, raw):
    cues, _ = mne.events_from_annotations(raw, lambda text: 1 if text.endswith("go") else None)
    epochs = mne.Epochs(raw, cues, tmin=0, tmax=1 - 1 / RATE, baseline=None, preload=True)
    write(name + ".kept", " ".join(str(sample - raw.first_samp) for sample in epochs.events[:, 0]))


edf("a.edf", events)
keep("a.edf", mne.io.read_raw_edf("a.edf"))

raw = mne.io.RawArray(data * 1e-6, mne.create_info(["Oz"], RATE, "eeg"), first_samp=640)
raw.set_annotations(mne.Annotations(onsets, durations, texts)).save("a_raw.fif")
keep("a_raw.fif", mne.io.read_raw_fif("a_raw.fif"))

write("a.eeg", data.tobytes())
write(
    "a.vhdr",
    "Brain Vision Data Exchange Header File Version 1.0\n[Common Infos]\nDataFile=a.eeg\nMarkerFile=a.vmrk\n"
    f"DataFormat=BINARY\nDataOrientation=MULTIPLEXED\nNumberOfChannels=1\nSamplingInterval={1e6 / RATE}\n"
    "[Binary Infos]\nBinaryFormat=INT_16\n[Channel Infos]\nCh1=Oz,,1,uV\n",
)
kinds = ["Stimulus,go" if text == "go" else "Bad Interval,Userdefined" for text in texts]
lines = [f"Mk{m + 1}={kinds[m]},{round(t * RATE) + 1},{round(d * RATE)},0\n" for m, (t, d, _) in enumerate(events)]
write("a.vmrk", "Brain Vision Data Exchange Marker File, Version 1.0\n[Marker Infos]\n" + "".join(lines))
keep("a.vhdr", mne.io.read_raw_brainvision("a.vhdr"))

table = np.array(
    [(t * RATE + 1.0, d * float(RATE), text) for t, d, text in events],
    dtype=[("latency", "O"), ("duration", "O"), ("type", "O")],
)
places = np.array([("Oz",)], dtype=[("labels", "O")])
eeg = dict(nbchan=1, srate=float(RATE), pnts=data.size, trials=1, xmin=0.0, chanlocs=places, event=table)
savemat("a.set", {"EEG": dict(eeg, data=data.astype(float))})
keep("a.set", raw.copy().set_annotations(mne.read_annotations("a.set")))

# The recording and its table each have some of the spans, and one is in both.
edf("sub-1_task-a_eeg.edf", SPANS[:3])
rows = [f"{t}\t{d}\t{text}\n" for t, d, text in events if (t, d, text) not in SPANS[:2]]
write("sub-1_task-a_events.tsv", "onset\tduration\ttrial_type\n" + "".join(rows))
keep("sub-1_task-a_eeg.edf", raw)

"""Reads recordings with MNE, for the tests to compare with.

usage: read.py OUT FILE...   writes OUT/N.json and OUT/N.f64 (sample x channel) for the Nth file
"""
import json
import os
import sys

import mne
import numpy as np

mne.set_log_level("ERROR")


def from_mne(path):
    extension = os.path.splitext(path)[1][1:]
    raw = getattr(mne.io, "read_raw_" + {"vhdr": "brainvision", "set": "eeglab"}.get(extension, extension))(path, preload=True)
    rate = raw.info["sfreq"]
    markers = [(round((a["onset"] - raw.first_time) * rate), a["description"]) for a in raw.annotations]
    events = path.replace("_raw.fif", "-eve.fif")
    if events != path and os.path.exists(events):
        markers += [(sample - raw.first_samp, str(code)) for sample, _, code in mne.read_events(events)]
    if extension in ("bdf", "fif") and "stim" in raw.get_channel_types():
        markers += [(sample - raw.first_samp, str(code)) for sample, _, code in mne.find_events(raw, mask=0xFFFF, consecutive=True, shortest_event=1)]
    return rate, raw.ch_names, raw.get_data().T, sorted(markers, key=lambda marker: marker[0])


for number, path in enumerate(sys.argv[2:]):
    rate, names, samples, markers = from_mne(path)
    np.ascontiguousarray(samples, float).tofile(f"{sys.argv[1]}/{number}.f64")
    with open(f"{sys.argv[1]}/{number}.json", "w") as out:
        json.dump({"Rate": rate, "Names": names, "Markers": [{"Sample": int(s), "Text": t} for s, t in markers]}, out)

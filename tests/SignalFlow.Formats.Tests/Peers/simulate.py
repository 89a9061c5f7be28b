"""Writes small simulated recordings with SciPy, h5py and MNE into the folder given.

Every value tells its place: 1000000 * trial + 1000 * time + channel, all counted from 0.
"""
import os
import sys

import h5py
import mne
import numpy as np
from scipy.io import savemat

mne.set_log_level("ERROR")
os.chdir(sys.argv[1])


def coded(trials, times, channels):
    return 1e6 * np.arange(trials)[:, None, None] + 1e3 * np.arange(times)[None, :, None] + np.arange(channels)


def cells(values):
    result = np.empty((1, len(values)), object)
    for index, value in enumerate(values):
        result[0, index] = value
    return result


# The layouts of the four papers.
savemat("SSVEP_14Hz_Trial1_SUBJ1.MAT", {"EEGdata": coded(1, 640, 128)[0].T}, appendmat=False)
np.savetxt("subject1.csv", coded(4, 4096, 1)[:, :, 0].T, "%d", ";", header="F1;F2;F3;F4", comments="")
savemat("graz.mat", {"x_train": coded(6, 1152, 3).transpose(1, 2, 0), "x_test": np.zeros((1152, 3, 6)), "y_train": [[1], [2], [2], [1], [1], [2]]})
savemat("S1.mat", {"data": coded(240, 15, 64).reshape(6, 40, 15, 64).transpose(3, 2, 1, 0), "freqs": 8 + np.arange(40) / 5}, do_compression=True)

savemat("types.mat", {name: np.arange(40).reshape(20, 2).astype(name) - (5 if name[0] != "u" else 0) for name in
                      "int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".split()} | {"z": np.ones((20, 2)) * 1j})
run = {"X": coded(1, 100, 2)[0], "trial": [[11], [51]], "y": [[2], [1]], "fs": 250.0, "channels": cells(["C3", "Ünï"])}
nested = {"runs": cells([{"X": np.zeros((100, 2)), "fs": 1.0}, run]),
          "ft": {"trial": cells([coded(2, 30, 3)[0].T, coded(2, 20, 3)[1].T]), "label": cells(["Oz", "O1", "EOG"]),
                 "fsample": 100, "kind": cells(["left", "right"])},
          "hot": np.array([[0, 1], [1, 0], [0, 0]]), "line": np.repeat([0, 7, 7, 0, 8.57], 20)}
savemat("nested.mat", nested, do_compression=True)
savemat("nested-plain.mat", nested)

with h5py.File("v73.mat", "w", userblock_size=512) as file:
    def put(group, name, values, kind, **options):
        dataset = group.create_dataset(name, data=np.atleast_2d(values).T, **options)
        dataset.attrs["MATLAB_class"] = np.bytes_(kind)
        return dataset

    group = file.create_group("Data")
    group.attrs["MATLAB_class"] = np.bytes_("struct")
    put(group, "EEG", coded(3, 50, 2).transpose(2, 1, 0), "double", compression="gzip", chunks=(2, 16, 2))
    put(group, "srate", 200.0, "double")
    put(group, "y", np.array([3, -1, 2], "int16"), "int16")
    references = file.create_group("#refs#")
    names = [put(references, name, np.array([ord(c) for c in name], "uint16"), "char").ref for name in ("Oz", "POz")]
    put(group, "chan", np.array(names, h5py.ref_dtype), "cell")
with open("v73.mat", "r+b") as file:
    file.write(b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM")

events = np.array([("left", 6.0, 0.0), ("rt", 9.0, 0.0), (4.0, 26.0, 0.0)], [("type", "O"), ("latency", "O"), ("duration", "O")])
places = np.array([("Fz", 1.0, 0.0, 1.0), ("C3", 0.0, 1.0, 1.0)], [("labels", "O"), ("X", "O"), ("Y", "O"), ("Z", "O")])
eeg = {"nbchan": 2, "srate": 100, "pnts": 20, "trials": 2, "xmin": -0.05, "chanlocs": places, "event": events,
       "data": coded(2, 20, 2).transpose(2, 1, 0)}
savemat("epochs.set", {"EEG": eeg}, appendmat=False)
events[1] = ("boundary", 20.5, 50.0)
savemat("cut.set", eeg | {"pnts": 40, "trials": 1, "xmin": 0, "data": "old name.fdt"}, appendmat=False)
coded(1, 40, 2).astype("<f4").tofile("cut.fdt")

info = mne.create_info(["Oz", "A rather long channel name", "Eye", "STI 014"], 200, ["eeg", "eeg", "eog", "stim"])
info["chs"][0]["loc"][:3] = 0, -0.1, 0.01
samples = coded(1, 100000, 4)[0].T
samples[3] = 0
samples[3, 30:35] = 5
raw = mne.io.RawArray(samples, info, first_samp=1234)
raw.set_annotations(mne.Annotations([0.5, 400], [0, 1], ["cue: left", "late"]))
raw.save("split_raw.fif", fmt="double", split_size="2MB")
raw.crop(0, 1).save("short_raw.fif")

"""Writes simulated recordings in the layout and size of one paper's files: simulate.py GRAPH FOLDER."""
import os
import sys

import numpy as np
from scipy.io import savemat

random = np.random.default_rng(0)
os.chdir(sys.argv[2])


def flicker(frequency, samples, rate, start, end):
    time = np.arange(samples) / rate
    return np.sin(2 * np.pi * frequency * time + random.uniform(0, 7)) * (time >= start) * (time < end)


def riken():
    pattern = random.normal(size=(128, 1))
    for frequency in (8, 14, 28):
        for trial in (1, 2, 3):
            eeg = random.normal(size=(128, 6330)) * 5 + pattern * 3 * flicker(frequency, 6330, 256, 5, 20)
            if trial == 1:
                eeg[:4, 1500:1560] += 500 * np.hanning(60)  # a blink
            savemat(f"SSVEP_{frequency}Hz_Trial{trial}_SUBJ1.MAT", {"EEGdata": eeg}, appendmat=False)


def single_channel():
    for subject in (1, 2, 3):
        columns = [512 + 20 * random.normal(size=4096) + 10 * flicker(f, 4096, 256, 0, 16) for f in (8.57, 10, 12, 15)]
        np.savetxt(f"subject{subject}.csv", np.transpose(columns), "%d", ";", header="F1;F2;F3;F4", comments="")


def graz():
    labels, trials = np.arange(280) % 2, random.normal(size=(1152, 3, 280))
    for trial, label in enumerate(labels):
        trials[:, 2 * label, trial] += flicker(10, 1152, 128, 3, 9)
    savemat("dataset_BCIcomp1.mat", {"x_train": trials[..., :140], "y_train": labels[:140, None] + 1, "x_test": trials[..., 140:]})


def benchmark():
    data = random.normal(size=(6, 40, 1500, 64)).T
    for target in range(40):
        for block in range(6):
            data[60:63, :, target, block] += 0.5 * flicker(8 + target % 8 + 0.2 * (target // 8), 1500, 250, 0.5, 5.5)
    savemat("S1.mat", {"data": data})


{"wavelet-ga": riken, "single-channel-svm": single_channel, "ar-wavelet-aga": graz, "cca-ensemble": benchmark}[sys.argv[1]]()

"""Writes kernels.json: what SciPy and PyWavelets make of a fixed signal. Run it with Debian's python3-scipy and python3-pywt."""
import json
from pathlib import Path

import numpy as np
import pywt
import scipy.linalg as la
import scipy.signal as sg

RATE, CHANNELS, KEPT = 250, 15, 61


def noise(length, channels=CHANNELS):
    """The same numbers as Kernels.Noise, as (time, channel)."""
    state, values = 1, []
    for _ in range(length * channels):
        state = state * 48271 % 2147483647
        values.append(state / 2147483647 - 0.5)
    return np.reshape(values, (length, channels))


def thin(values):
    """About KEPT values, spread over all channels and times."""
    flat = np.ravel(values)
    return flat[np.arange(min(KEPT, len(flat))) * (len(flat) - 1) // max(1, min(KEPT, len(flat)) - 1)].tolist()


def causal(sos, x):
    return sg.sosfilt(sos, x, axis=0, zi=sg.sosfilt_zi(sos)[:, :, None] * x[0])[0]


def resample(x, up, down):
    """Each phase of the filter scaled to a sum of 1."""
    return sg.resample_poly(x, up, down, padtype="edge") / sg.resample_poly(np.ones_like(x), up, down, padtype="edge")


def cca(x, frequency, harmonics):
    phase = 2 * np.pi * frequency * np.outer(np.arange(len(x)), np.arange(1, harmonics + 1)) / RATE
    waves = np.hstack([np.sin(phase), np.cos(phase)])
    return np.cos(la.subspace_angles(x - x.mean(0), waves - waves.mean(0)).min())


expected, x = {}, noise(300) + 3
for order in (1, 2, 3, 4, 5, 9):
    for kind, edges in (("lowpass", 30), ("highpass", 2), ("bandpass", [5, 45]), ("bandstop", [48, 52])):
        sos = sg.butter(order, edges, kind, fs=RATE, output="sos")
        expected[f"{kind} {order}"] = thin(causal(sos, x))
        expected[f"{kind} {order} zero phase"] = thin(sg.sosfiltfilt(sos, x, axis=0))
expected["notch"] = thin(causal(np.array([np.hstack(sg.iirnotch(f, 30, RATE)) for f in (50, 100)]), x))
for up, down in ((1, 2), (3, 2), (25, 64), (4, 1)):
    expected[f"resample {up}/{down}"] = thin(resample(x, up, down))
for trend in ("linear", "constant"):
    expected[f"detrend {trend}"] = thin(sg.detrend(x, axis=0, type=trend))
for length in (2, 3, 8, 45, 77, 128, 134, 250, 257, 512, 1025, 1250):
    expected[f"power {length}"] = thin(abs(np.fft.rfft(noise(length), axis=0)) ** 2)
expected["welch"] = thin(sg.welch(x, RATE, "hann", 100, 50, axis=0)[1])
expected["periodogram"] = thin(sg.periodogram(x[:299], RATE, axis=0)[1])
frequencies, density = sg.periodogram(x[:250], RATE, "hann", axis=0)
expected["band power"] = thin(density[(frequencies >= 8) & (frequencies <= 12)].sum(0))
for length, channels, harmonics in ((300, 15, 3), (301, 3, 5), (64, 1, 2), (500, 9, 5)):
    expected[f"cca {length} {channels} {harmonics}"] = [cca(noise(length, channels), 6 + 0.7 * k, harmonics) for k in range(11)]
for mode in ("symmetric", "periodization"):
    expected[f"dwt {mode}"] = thin(np.vstack(pywt.wavedec(x[:299], "db4", mode, 3, axis=0)))

lines = [f"{json.dumps(name)}: {json.dumps([float(f'{v:.13g}') for v in values])}" for name, values in expected.items()]
Path(__file__).with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

"""The Python side of compare.py: each workload by the fastest route we know, with all that can be prepared done ahead.

As a program, it is a whole MNE process: peers.py hour FILE OUT, or peers.py exoskeleton FILE OUT.
"""
import sys

import numpy as np

RATE = 250
FORTY = [round(8 + 0.2 * k, 1) for k in range(40)]
BANDS = [[8 * k - 2, 90] for k in range(1, 6)]


def band_pass(x, low=5, high=45, rate=RATE):
    """A call that filters (channel, time), starting at steady state."""
    import scipy.signal as sg
    sos = sg.butter(4, [low, high], "bandpass", fs=rate, output="sos")
    state = sg.sosfilt_zi(sos)[:, None, :] * x[None, :, :1]
    return lambda: sg.sosfilt(sos, x, zi=state)[0]


def power(x):
    import scipy.fft

    def call():
        spectrum = scipy.fft.rfft(x)
        return spectrum.real ** 2 + spectrum.imag ** 2
    return call


def wavelet(x):
    import pywt
    return lambda: pywt.wavedec(x, "db4", level=5)


def correlator(frequencies, harmonics, length, rate):
    """A function from (channel, time) to the squared largest canonical correlation with each frequency."""
    angles = 2 * np.pi / rate * np.einsum("f,t,h->fth", frequencies, np.arange(length), np.arange(1, harmonics + 1))
    waves = np.concatenate([np.sin(angles), np.cos(angles)], axis=2)
    bases = np.vstack([np.linalg.qr(w - w.mean(0))[0].T for w in waves])

    def squared(x):
        x = x - x.mean(1, keepdims=True)
        white = np.linalg.inv(np.linalg.cholesky(x @ x.T)) @ x
        overlap = (bases @ white.T).reshape(len(frequencies), 2 * harmonics, len(x))
        return np.linalg.eigvalsh(overlap.swapaxes(1, 2) @ overlap)[:, -1]
    return squared


def cca(x):
    squared = correlator(FORTY, 5, x.shape[1], RATE)
    return lambda: np.sqrt(squared(x))


def fbcca(x):
    import scipy.signal as sg
    squared = correlator(FORTY, 5, x.shape[1], RATE)
    bank = [(n ** -1.25 + 0.25, sg.butter(4, band, "bandpass", fs=RATE, output="sos")) for n, band in enumerate(BANDS, 1)]
    return lambda: sum(weight * squared(sg.sosfiltfilt(sos, x)) for weight, sos in bank)


def hour(path):
    """CAR, band-pass, 1 s windows and alpha power, as (window, channel)."""
    import mne
    import scipy.signal as sg
    raw = mne.io.read_raw_edf(path, preload=True, verbose="error").set_eeg_reference(verbose="error")
    rate = int(raw.info["sfreq"])
    raw.apply_function(lambda x: band_pass(x, rate=rate)(), channel_wise=False, verbose="error")
    windows = raw.get_data().reshape(len(raw.ch_names), -1, rate)
    return np.log([1e12 * sg.periodogram(channel, rate, "hann")[1][:, 8:13].sum(1) for channel in windows]).T


def exoskeleton(path):
    """The scores of graphs/datasets/exoskeleton-cca.json, as (trial, frequency)."""
    import mne
    raw = mne.io.read_raw_gdf(path, preload=True, verbose="error")
    signal, squared = band_pass(raw.get_data(), rate=256)(), correlator([13, 17, 21], 3, 768, 256)
    starts = [round(cue["onset"] * 256) + 512 for cue in raw.annotations if cue["description"] in ("33025", "33026", "33027")]
    return np.sqrt([squared(signal[:, start:start + 768]) for start in starts])


if __name__ == "__main__":
    np.save(sys.argv[3], {"hour": hour, "exoskeleton": exoskeleton}[sys.argv[1]](sys.argv[2]))

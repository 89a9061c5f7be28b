"""Prints, as JSON, a simulated epoch and what PyWavelets, SciPy, MNE and scikit-learn make of it."""
import json

import mne
import numpy as np
import pywt
import scipy.linalg
import scipy.signal as sg
import scipy.stats
from sklearn.feature_selection import f_classif
from sklearn.linear_model import Ridge
from sklearn.metrics import mutual_info_score

random = np.random.default_rng(1)
RATE, LENGTH, CHANNELS = 128, 301, 3
noise = sg.lfilter(*sg.butter(2, 0.5), random.normal(size=(LENGTH, CHANNELS)), axis=0)
x = noise + np.sin(2 * np.pi * 11 * np.arange(LENGTH) / RATE)[:, None] + 0.3
cases = {}


def case(values, **node):
    cases[json.dumps(node)] = np.concatenate([np.ravel(part) for part in values]).tolist()


def each_channel(measure, rows=x):
    return [measure(series) for series in rows.T]


def walsh_entropy(series):
    size = 1 << (len(series) - 1).bit_length()
    return scipy.stats.entropy((scipy.linalg.hadamard(size)[:, :len(series)] @ series) ** 2)


MEASURES = {
    "mean": np.mean, "median": np.median, "std": np.std, "energy": lambda s: s @ s, "logPower": lambda s: np.log(np.mean(s ** 2)),
    "shannonEntropy": lambda s: scipy.stats.entropy(np.histogram(s, "sqrt")[0]),
    "spectralEntropy": lambda s: scipy.stats.entropy(abs(np.fft.rfft(s)) ** 2), "walshEntropy": walsh_entropy,
}
WAVELETS = ["haar", *pywt.wavelist("db")[:20], *pywt.wavelist("sym"), *pywt.wavelist("coif")[:5]]

for name in WAVELETS:
    for mode in ("symmetric", "periodization"):
        levels = min(5, pywt.dwt_max_level(LENGTH, name))
        bands = pywt.wavedec(x, name, mode, levels, axis=0)
        case(bands, type="dwt", wavelet=name, levels=levels, mode=mode)
        rebuilt = pywt.waverec([band * (i in (0, levels)) for i, band in enumerate(bands)], name, mode, axis=0)
        case([rebuilt[:LENGTH]], type="waveletfilter", wavelet=name, levels=levels, mode=mode, bands=[f"A{levels}", "D1"])
bands = pywt.wavedec(x, "db4", level=4, axis=0)
case([bands[3], bands[0]], type="dwt", levels=4, bands=["D2", "A4"])
case([each_channel(m, bands[i]) for i in (1, 4) for m in MEASURES.values()], type="dwt", levels=4, bands=["D4", "D1"], measures=list(MEASURES))
case([each_channel(m) for m in MEASURES.values()], type="statistics", measures=list(MEASURES))
case([x ** 2], type="square")
case([x[:, [2, 0]] - x[:, [0, 1]]], type="bipolar", pairs=[["c", "a"], ["a", "b"]])

trees = [pywt.WaveletPacket(series, "sym4", "periodization", 4) for series in x.T]


def packet(path):
    return np.array([tree[path].data if path else tree.data for tree in trees]).T


def bases(path=""):
    yield [path]
    if len(path) < 4:
        yield from (low + high for low in bases(path + "a") for high in bases(path + "d"))


costs = {path: scipy.special.entr(packet(path) ** 2 / (x ** 2).sum(0)).sum() for path in {p for basis in bases() for p in basis}}
for basis, paths in (("best", min(bases(), key=lambda b: sum(map(costs.get, b)))), ("full", list(bases())[-1])):
    case([each_channel(MEASURES[m], packet(p)) for p in paths for m in ("mean", "energy")],
         type="waveletpacket", wavelet="sym4", levels=4, basis=basis, measures=["mean", "energy"])

# MNE's wavelets have an energy of 2.
power = mne.time_frequency.tfr_array_morlet(x.T[None], RATE, [11, 20.5], 5, zero_mean=False, output="power", verbose=False)[0] / 2
case([np.log(power.transpose(1, 2, 0))], type="cwt", frequencies=[11, 20.5], cycles=5, segment=1 / RATE)
case([np.log(power.mean(2).T)], type="cwt", frequencies=[11, 20.5], cycles=5)

# PyWavelets' own cwt samples its wavelet too coarsely for 1e-9, so its wavelet is convolved here: cmor2-1 has 2π cycles.
morlet = pywt.ContinuousWavelet("cmor2.0-1.0")
scale = RATE / 10
morlet.lower_bound, morlet.upper_bound = -5, 5
wave = morlet.wavefun(length=129)[0] * np.sqrt(2 * np.sqrt(np.pi) / scale)
case([np.log(abs(sg.convolve(x, wave[:, None], "same")) ** 2)], type="cwt", frequencies=[10], cycles=2 * np.pi, segment=1 / RATE)


def least_squares(s):
    return scipy.linalg.lstsq(scipy.linalg.toeplitz(s[9:-1], s[9::-1]), s[10:])[0]


def yule_walker(s):
    r = np.correlate(s, s, "full")[len(s) - 1:]
    return scipy.linalg.solve_toeplitz(r[:10], r[1:11])


def burg(s):
    """From the definition: each reflection minimises the errors of the present filter, forwards and backwards."""
    a = np.ones(1)
    for _ in range(10):
        a = np.append(a, 0)
        forward, backward = np.convolve(s, a, "valid"), np.convolve(s, a[::-1], "valid")
        a = a - 2 * forward @ backward / (forward @ forward + backward @ backward) * a[::-1]
    return -a[1:]


for method, fit in (("leastSquares", least_squares), ("yuleWalker", yule_walker), ("burg", burg)):
    case(each_channel(fit), type="ar", order=10, method=method)

# Padding to four times the length gives frequencies between the FFT's steps.
frequencies, density = sg.periodogram(x, RATE, nfft=4 * LENGTH, axis=0)
tones = np.array([103, 150])
case([(density[tones] + density[2 * tones]).mean(1) / 2], type="psda", frequencies=list(frequencies[tones]), harmonics=2)
beside = np.mean([density[tones + 4 * k] for k in (-3, -2, -1, 1, 2, 3)], axis=0)
case([density[tones] / beside], type="ftest", frequencies=list(frequencies[tones]), neighbours=3, perChannel=True)

labels = np.arange(90) % 3
table = random.normal(size=(90, 5)) * (1 + labels[:, None] * [0, 0, 1, 0, 0]) + labels[:, None] * [1, 0, 0, 2, 0.5]
binned = np.array([np.searchsorted(np.sort(column)[[21, 44, 66]], column) for column in table.T])


def bhattacharyya(a, b):
    grid = np.linspace(-40, 40, 8001)
    return -np.log(np.sqrt(scipy.stats.norm(a.mean(), a.std()).pdf(grid) * scipy.stats.norm(b.mean(), b.std()).pdf(grid)).sum() * 0.01)


def reconstruction(rows, kept):
    """With the rows in two halves as folds."""
    z, half = scipy.stats.zscore(rows), np.arange(len(rows)) < len(rows) / 2
    others = np.delete(z, kept, 1)
    return sum(((Ridge(1).fit(z[h][:, kept], others[h]).predict(z[~h][:, kept]) - others[~h]) ** 2).sum() for h in (half, ~half)) / z.size


print(json.dumps({
    "epoch": x.ravel().tolist(), "nodes": cases, "filters": {name: pywt.Wavelet(name).rec_lo for name in WAVELETS},
    "table": table.ravel().tolist(),
    "fisher": list(f_classif(table, labels)[0] * 2 / 87),
    "bhattacharyya": [np.mean([bhattacharyya(c[labels == i], c[labels == j]) for i, j in ((0, 1), (0, 2), (1, 2))]) for c in table.T],
    "relevance": [mutual_info_score(column, labels) for column in binned],
    "redundancy": [mutual_info_score(column, binned[0]) for column in binned],
    "reconstruction": [reconstruction(table, [0, 3]), reconstruction(table[:6], [0, 1, 2, 4])],
}))

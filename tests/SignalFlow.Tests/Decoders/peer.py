"""The decoders in NumPy and SciPy, straight from their definitions.

Usage: peer.py EPOCHS.json, which holds "rate", "labels" (frequencies), and "train" and "test" as (trial, time, channel).
Prints what each decoder gives for the test epochs, as JSON.
"""
import json
import sys

import numpy as np
from scipy import linalg, signal, special

given = json.load(open(sys.argv[1]))
rate, labels = given["rate"], np.array(given["labels"])
classes = np.unique(labels)
BANDS, WEIGHTS = [[6, 50], [14, 50]], [1.25, 2 ** -1.25 + 0.25]


def centre(x):
    return x - x.mean(-2, keepdims=True)


def sines(frequency, length):
    angles = 2 * np.pi * frequency * np.outer(np.arange(length), [1, 2, 3]) / rate
    return centre(np.hstack([np.sin(angles), np.cos(angles)]))


def canonical(x, y):
    """The first canonical correlation, and its weights for x."""
    values, vectors = linalg.eigh(x.T @ y @ linalg.solve(y.T @ y, y.T @ x), x.T @ x)
    return np.sqrt(values[-1]), vectors[:, -1]


def pearson(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]


def fbcca(_, test):
    return [[canonical(x, sines(f, len(x)))[0] ** 2 for f in classes] for x in test]


def ecca(train, test):
    def score(x, template, y):
        plain, weights = canonical(x, y)
        r = np.array([plain] + [pearson(x @ w, template @ w) for w in (weights, canonical(x, template)[1], canonical(template, y)[1])])
        return np.sum(np.sign(r) * r ** 2)
    return [[score(x, train[labels == f].mean(0), sines(f, len(x))) for f in classes] for x in test]


def trca(train, test, groups=None):
    filters = []
    for group in groups or [[f] for f in classes]:
        sets = [train[labels == f] for f in group]
        across = sum(a.T @ b for trials in sets for i, a in enumerate(trials) for j, b in enumerate(trials) if i != j)
        filters.append(linalg.eigh(across, sum(a.T @ a for trials in sets for a in trials))[1][:, -1])
    filters = np.array(filters).T
    return [[pearson(x @ filters, train[labels == f].mean(0) @ filters) for f in classes] for x in test]


def multi_stimulus(train, test):
    return trca(train, test, [classes[:3], classes[:3], classes[1:], classes[1:]])


def tdca(train, test, delays=2, components=3):
    def augment(x, frequency):
        wide = centre(np.hstack([np.vstack([x[d:], np.zeros((d, x.shape[1]))]) for d in range(delays + 1)]))
        y = sines(frequency, len(x))
        return np.vstack([wide, y @ linalg.pinv(y) @ wide])
    trials = np.array([augment(x, f) for x, f in zip(train, labels)])
    means = np.array([trials[labels == f].mean(0) for f in classes])
    between = np.vstack(means - means.mean(0))
    within = np.vstack(trials - means[np.searchsorted(classes, labels)])
    scatter = within.T @ within
    filters = linalg.eigh(between.T @ between, scatter + 1e-6 * scatter.diagonal().mean() * np.eye(len(scatter)))[1][:, -components:]
    return [[pearson(augment(x, f) @ filters, mean @ filters) for f, mean in zip(classes, means)] for x in test]


def covariances(epochs, shrinkage):
    plain = np.array([np.cov(x.T, bias=True) for x in epochs])
    return np.array([(1 - shrinkage) * c + shrinkage * c.diagonal().mean() * np.eye(len(c)) for c in plain])


def csp(train, test, names=classes):
    means = [covariances(train[labels == f], 0).mean(0) for f in names]
    vectors = [linalg.eigh(mean, sum(means))[1] for mean in means]
    filters = vectors[0][:, [-1, 0, -2, 1]] if len(names) == 2 else np.array([v[:, end] for end in (-1, 0) for v in vectors]).T
    return np.log((test @ filters).var(1))


def logarithm(reference, covariance):
    inverse_root = linalg.inv(linalg.sqrtm(reference))
    return linalg.logm(inverse_root @ covariance @ inverse_root).real


def geometric_mean(matrices):
    mean = matrices.mean(0)
    for _ in range(15):
        root = linalg.sqrtm(mean)
        mean = root @ linalg.expm(np.mean([logarithm(mean, c) for c in matrices], 0)) @ root
    return mean


def tangent(train, test):
    mean = geometric_mean(covariances(train, 0.01))
    rows, columns = np.triu_indices(len(mean))
    return [logarithm(mean, c)[rows, columns] * np.where(rows == columns, 1, np.sqrt(2)) for c in covariances(test, 0.01)]


def squared_distances(train, test):
    means = [geometric_mean(covariances(train[labels == f], 0.01)) for f in classes]
    return [[np.sum(np.log(linalg.eigvalsh(c, mean)) ** 2) for mean in means] for c in covariances(test, 0.01)]


def prewhiten(x, order=3):
    lags = np.array([np.sum(x[k:] * x[:len(x) - k]) for k in range(order + 1)])
    return signal.lfilter(np.r_[1, -linalg.solve_toeplitz(lags[:-1], lags[1:])], 1, x, axis=0)[order:]


def bank(epochs):
    return [signal.sosfiltfilt(signal.butter(4, band, "band", fs=rate, output="sos"), epochs, axis=1) for band in BANDS]


def per_band(decode):
    return [np.array(decode(centre(train), centre(test))) for train, test in zip(bank(given["train"]), bank(given["test"]))]


results = {decode.__name__: np.tensordot(WEIGHTS, per_band(decode), 1) for decode in (fbcca, ecca, trca, multi_stimulus, tdca)}
results["csp"], results["tangent"] = np.hstack(per_band(csp)), np.hstack(per_band(tangent))
results["two_class_csp"] = np.hstack(per_band(lambda train, test: csp(train, test, classes[:2])))
results["mdm"] = special.softmax(-sum(per_band(squared_distances)), axis=1)
results["prewhiten"] = np.array([prewhiten(x) for x in centre(np.array(given["test"]))])
results["filterbank"] = np.concatenate(bank(given["test"]), axis=2)
print(json.dumps({name: values.ravel().tolist() for name, values in results.items()}))

"""Prints how well the two light sensors of test-13-dev.xdf agree, by their own stamps and the file's clock offsets.

usage: light.py FILE
"""
import struct
import sys
import xml.etree.ElementTree as xml

import numpy as np

MUSE, OPENSIGNALS = 4, 2


def count(data, at):
    size = data[at]
    return int.from_bytes(data[at + 1 : at + 1 + size], "little"), at + 1 + size


def read(data, stream, label):
    """One float32 channel, and its stamps on the recorder's clock."""
    stamps, values, offsets = [], [], []
    at = 4
    while at < len(data):
        length, start = count(data, at)
        at = start + length
        tag, owner = struct.unpack_from("<HI", data, start)
        body = start + 6
        if owner != stream:
            continue
        if tag == 2:
            header = xml.fromstring(data[body:at])
            labels = [each.text for each in header.iter("label")]
            period = 1 / float(header.findtext("nominal_srate"))
        elif tag == 4:
            offsets.append(struct.unpack_from("<dd", data, body))
        elif tag == 3:
            samples, body = count(data, body)
            for _ in range(samples):
                stamps.append(struct.unpack_from("<d", data, body + 1)[0] if data[body] else stamps[-1] + period)
                body += 1 + data[body]
                values.append(struct.unpack_from("<f", data, body + 4 * labels.index(label))[0])
                body += 4 * len(labels)
    return np.array(stamps) + np.interp(stamps, *np.transpose(offsets)), np.array(values)


def means(stamps, values, starts):
    return np.interp(starts[:, None] + np.linspace(0, 0.0625, 64), stamps, values).mean(axis=1)


data = open(sys.argv[1], "rb").read()
optics, lux = read(data, MUSE, "OPTICS_RI_AMB"), read(data, OPENSIGNALS, "LUX2")
print("first stamps differ by", lux[0][0] - optics[0][0], "s")
starts = np.arange(max(optics[0][0], lux[0][0]) + 1, min(optics[0][-1], lux[0][-1]) - 1.1, 0.02)
reference = means(*optics, starts)
by_lag = {lag: np.corrcoef(reference, means(*lux, starts + lag))[0, 1] for lag in np.arange(-25, 26) * 0.02}
print("r at no lag", by_lag[0], "best lag", max(by_lag, key=by_lag.get), "s with r", max(by_lag.values()))

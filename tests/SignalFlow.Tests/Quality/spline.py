"""Writes spline.json: what MNE makes of two bad channels. Run it with a Python that has MNE."""
import json
from pathlib import Path

import mne
import numpy as np

random = np.random.default_rng(1)
points = random.normal(size=(12, 3))
points[:, 2] = abs(points[:, 2])
points *= 0.095 / np.linalg.norm(points, axis=1, keepdims=True)
names = [f"E{k}" for k in range(len(points))]
bad = [2, 7]

# With one channel at 1 in each sample, the result is the weight of that channel.
raw = mne.io.RawArray(np.eye(len(names)), mne.create_info(names, 250, "eeg"))
raw.set_montage(mne.channels.make_dig_montage(dict(zip(names, points)), coord_frame="head"))
raw.info["bads"] = [names[k] for k in bad]
weights = raw.interpolate_bads(origin=(0, 0, 0)).get_data()[bad]

result = {"mne": mne.__version__, "points": points.tolist(), "bad": bad, "weights": weights.tolist()}
Path(__file__).with_suffix(".json").write_text(json.dumps(result) + "\n")

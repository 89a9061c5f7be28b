"""Reads one array with SciPy, h5py or NumPy, for the tests to compare with.

usage: arrays.py OUT (FILE VARIABLE ORDER)...   writes OUT/N.f64 for the Nth triple
ORDER transposes the array to trial x time x channel. For a text file, VARIABLE is the delimiter and ORDER the rows to skip.
"""
import sys

import h5py
import numpy as np
import scipy.io

arguments = sys.argv[2:]
for number, (path, variable, order) in enumerate(zip(arguments[::3], arguments[1::3], arguments[2::3])):
    if path.endswith((".csv", ".txt")):
        values = np.genfromtxt(path, delimiter=variable, skip_header=int(order))
        values = values[:, ~np.isnan(values).all(axis=0)]
    elif h5py.is_hdf5(path):
        file = h5py.File(path, "r")
        values = file[variable][()]
        if values.dtype == object:
            values = np.array([file[reference][0, 0] for reference in values.ravel()])
    else:
        first, *fields = variable.split(".")
        values = scipy.io.loadmat(path)[first]
        for field in fields:
            values = values[field][0, 0]
        values = values.transpose([int(axis) for axis in order])
    np.ascontiguousarray(values, float).tofile(f"{sys.argv[1]}/{number}.f64")

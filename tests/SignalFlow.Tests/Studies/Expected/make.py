"""Writes paired.json: SciPy's paired tests of simulated counts of right answers. Run it in this folder."""
import json

import numpy as np
from scipy import stats

random = np.random.default_rng(7)
cases = []
# Few trials make ties and zeros; many make none. Beyond 50 subjects the normal approximation is used.
for subjects, trials, gain in [(2, 1000, .1), (5, 100000, .02), (6, 24, .15), (9, 24, 0), (14, 24, .05), (35, 1000000, .01), (50, 1000000, -.01), (80, 40, .02)]:
    skill = random.uniform(.5, .8, subjects)
    first, second = (random.binomial(trials, skill + g + random.normal(0, .02, subjects)) for g in (gain, 0))
    differences = (first - second)[first != second]
    t = stats.ttest_rel(first, second)
    if len(differences) > 50:
        w, p = stats.wilcoxon(differences, method="approx")
    elif len(set(abs(differences))) == len(differences):
        w, p = stats.wilcoxon(differences, method="exact")
    else:
        # SciPy's exact distribution allows no ties, so every change of signs is tried.
        w = stats.wilcoxon(differences, method="approx").statistic
        positive = lambda d: stats.rankdata(abs(d))[d > 0].sum()
        p = stats.permutation_test((differences,), positive, permutation_type="samples", n_resamples=np.inf).pvalue
    cases.append(dict(trials=trials, first=first.tolist(), second=second.tolist(), t=t.statistic, tP=t.pvalue, w=w, wP=p))

with open("paired.json", "w") as file:
    file.write("[\n" + ",\n".join(map(json.dumps, cases)) + "\n]\n")

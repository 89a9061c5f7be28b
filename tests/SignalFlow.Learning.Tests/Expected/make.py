"""Writes sklearn.json: simulated problems, and what scikit-learn makes of them. Usage: python3 make.py"""
import json
from pathlib import Path

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as Lda
from sklearn.ensemble import AdaBoostClassifier
from sklearn.linear_model import LogisticRegression
from sklearn.naive_bayes import GaussianNB
from sklearn.neighbors import KNeighborsClassifier
from sklearn.preprocessing import StandardScaler
from sklearn.tree import DecisionTreeClassifier as Tree

TEST_ROWS = 12
random = np.random.default_rng(1)


class WeightedLda(Lda):
    """scikit-learn's LDA takes no row weights, so this is the textbook weighted form, for its AdaBoost to drive."""

    def fit(self, x, y, sample_weight):
        self.classes_ = np.unique(y)
        priors = np.bincount(y, sample_weight) / sample_weight.sum()
        means = np.array([np.average(x[y == c], 0, sample_weight[y == c]) for c in self.classes_])
        self.coef_ = np.linalg.solve(np.cov((x - means[y]).T, aweights=sample_weight, bias=True), means.T).T
        self.intercept_ = np.log(priors) - (self.coef_ * means).sum(1) / 2
        return self


def votes(model, x):
    chosen = np.array([np.eye(model.n_classes_)[member.predict(x)] for member in model.estimators_])
    assert np.all(np.average(chosen, 0, model.estimator_weights_[:len(chosen)]).argmax(1) == model.predict(x))
    return np.average(chosen, 0, model.estimator_weights_[:len(chosen)])


def flat(values):
    return [float(f"{value:.9g}") for value in np.ravel(values)]


def problem(rows, features, classes):
    y = random.integers(classes, size=rows + TEST_ROWS)
    x = random.normal(size=(len(y), features)) + 0.7 * random.normal(size=(classes, features))[y] + random.normal(size=(len(y), 1))
    x = (x * random.uniform(0.5, 3, features) + 2).round(3)
    x, test, y = x[:rows], x[rows:], y[:rows]
    models = {
        "bayes": GaussianNB(),
        "lda-fixed": Lda(solver="lsqr", shrinkage=0.3),
        "lda-auto": Lda(solver="lsqr", shrinkage="auto"),
        "logistic": LogisticRegression(C=0.5, solver="newton-cg", tol=1e-7, max_iter=1000),
        "knn": KNeighborsClassifier(4),
    }
    result = {"features": features, "values": flat(x), "labels": y.tolist(), "test": flat(test)}
    scores = {}
    if rows > features:
        # Leaves of several rows keep splits from tying, which scikit-learn settles at random.
        models |= {"lda": Lda(solver="lsqr", shrinkage=0), "tree": Tree(max_depth=3, min_samples_leaf=9, random_state=0)}
        weights = random.integers(0, 100, rows)
        tree = Tree(max_depth=3, min_samples_leaf=9, random_state=0).fit(x, y, weights)
        result |= {"weights": weights.tolist(), "importances": flat(tree.feature_importances_)}
        scores["tree-weighted"] = flat(tree.predict_proba(test))
        for name, member in (("adaboost-tree", Tree(max_depth=1)), ("adaboost-lda", WeightedLda())):
            boosted = AdaBoostClassifier(member, n_estimators=10, learning_rate=0.8, algorithm="SAMME", random_state=0)
            scores[name] = flat(votes(boosted.fit(x, y), test))
    scores |= {name: flat(model.fit(x, y).predict_proba(test)) for name, model in models.items()}
    return result | {"standardised": flat(StandardScaler().fit(x).transform(test[:1])), "scores": scores}


problems = {"four-classes": problem(120, 5, 4), "two-classes": problem(80, 4, 2), "wide": problem(18, 30, 3)}
lines = [f'"{name}":{json.dumps(content, separators=(",", ":"))}' for name, content in problems.items()]
Path(__file__).with_name("sklearn.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")

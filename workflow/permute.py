"""permute.py DATA OUT [SEED COUNT]: Welch's t for each feature, as observed or under COUNT permutations.

DATA is a CSV with one row per sample: its group, 0 or 1, then one column per feature. Put your own statistic here.
"""
import sys

import numpy as np

data, out, *batch = sys.argv[1:]
with open(data) as lines:
    features = next(lines).strip().split(",")[1:]
    table = np.loadtxt(lines, delimiter=",", ndmin=2)
group, values = table[:, 0] == 1, table[:, 1:]


def statistic(labels):
    a, b = values[labels], values[~labels]
    return (a.mean(0) - b.mean(0)) / np.sqrt(a.var(0, ddof=1) / len(a) + b.var(0, ddof=1) / len(b))


if batch:
    seed, count = map(int, batch)
    random = np.random.default_rng(seed)
    null = [statistic(random.permutation(group)) for _ in range(count)]
    np.savetxt(out, null, fmt="%.17g", delimiter=",", header=",".join(features), comments="")
else:
    with open(out, "w") as lines:
        print("test,observed", file=lines)
        for name, value in zip(features, statistic(group)):
            print(f"{name},{value:.17g}", file=lines)

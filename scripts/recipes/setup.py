"""Runs one tool on seeded data, and leaves the variables that its recipe expects. argv: the tool and its variant."""
import json
import sys
from types import SimpleNamespace

import numpy as np
import pandas as pd

tool, variant = sys.argv[1:3]
rng = np.random.default_rng(1)
ids = [f"gène {i}" for i in range(8)]
shifts = np.array([1.2, -1.2, 0.5, -0.5, 0.2, -0.2, 0, 0])
names = ids

if tool == "scipy":
    import scipy.stats
    alternative = variant
    # Unequal groups of skewed values, on which the two rules for a two-sided p differ.
    x, y = rng.lognormal(shifts, 1, (8, 8)), rng.lognormal(0, 1, (40, 8))
    difference = lambda a, b, axis: a.mean(axis) - b.mean(axis)
    res = scipy.stats.permutation_test((x, y), difference, vectorized=True, n_resamples=999, alternative=variant, random_state=1)
    p = res.pvalue
    pd.DataFrame({"gene": ids, "p_value": p}).to_csv("table.csv", index=False)
elif tool == "mne":
    import mne
    T_obs, p_values, H0 = mne.stats.permutation_t_test(rng.normal(shifts, 1, (20, 8)), 1000, int(variant), seed=1, verbose=False)
    p = p_values
elif tool == "mne-clusters":
    import mne
    X = rng.normal(np.repeat(shifts, 12) * 0.7, 1, (20, 96))
    T_obs, clusters, p_values, H0 = mne.stats.permutation_cluster_1samp_test(X, n_permutations=1000, tail=int(variant), seed=1, verbose=False)
    p, names = p_values, None
elif tool == "sklearn":
    from sklearn.linear_model import LogisticRegression
    from sklearn.model_selection import permutation_test_score
    y = np.arange(60) % 2
    X = rng.normal(0.3 * y[:, None], 1, (60, 3))
    score, permutation_scores, pvalue = permutation_test_score(LogisticRegression(), X, y, cv=3, scoring=variant, n_permutations=200)
    p, names = [pvalue], None
elif tool == "gseapy":
    # GSEApy is not in Debian. It reports the ranking's names in capitals, whatever the sets' are.
    genes = [f"Gene{i}" for i in range(300)]
    gene_sets = {"top": genes[:15], "bottom": genes[-15:]}
    ranking = pd.Series(np.linspace(3, -3, 300), [gene.upper() for gene in genes])
    res = SimpleNamespace(ranking=ranking, res2d=pd.DataFrame({"Term": list(gene_sets)}))
    pd.DataFrame({"Name": "prerank", "Term": list(gene_sets), "ES": [1, -1], "NES": [3, -3], "NOM p-val": 0}).to_csv("table.csv", index=False)
    p, names = [0, 0], list(gene_sets)
elif tool in ("ligrec", "cellphonedb"):
    # Neither tool is in Debian. Only the ligand's sender expresses it, so no shuffle can match that.
    import anndata
    types = np.repeat(["B", "T"], 40)
    counts = rng.poisson(np.c_[np.where(types == "B", 9, 1), np.where(types == "T", 9, 1)]).astype("float32")
    adata = anndata.AnnData(counts, pd.DataFrame({"cell_type": types}, [f"c{i}" for i in range(80)]), pd.DataFrame(index=["LIGAND", "RECEPTOR"]))
    if tool == "ligrec":
        adata.raw = adata
        adata.X = -adata.X
        table = "cluster_1,,B\ncluster_2,,T\nsource,target,\nLIGAND,RECEPTOR,0.0\n"
    else:
        table = "id_cp_interaction,interacting_pair,B|T\nCPI-1,LIGAND_RECEPTOR,0.0\n"
    open("table_of_pvalues.csv", "w").write(table)
    p, names = [0], ["LIGAND_RECEPTOR: B|T"]
else:
    # Tiny values, which a writer that rounds to decimals would lose.
    alternative, obs, perm = variant, shifts * 2.5e-13, rng.normal(0, 1e-13, (999, 8))
    extremity = {"greater": lambda x: x, "less": np.negative, "two-sided": np.abs}[variant]
    p = (1 + (extremity(perm) >= extremity(obs)).sum(0)) / 1000
    pd.DataFrame({"test": ids, "observed": obs, "p_value": p}).to_csv("table.csv", index=False)

with open("expected.json", "w") as expected:
    json.dump({"ids": names, "p": [float(value) for value in p]}, expected)

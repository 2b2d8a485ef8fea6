import type { Profile, Snippet } from '../profile';

/** A cell of the table: its row's name, the two genes, and the cell type that expresses each. */
export type Interaction = readonly [
  pair: string,
  firstGene: string,
  secondGene: string,
  firstType: string,
  secondType: string,
];

const EXAMPLE: Interaction = ['LIGAND_RECEPTOR', 'LIGAND', 'RECEPTOR', 'sender type', 'receiver type'];

/** A JSON string is also a Python one, so no name can become code. */
const toTuple = (texts: Interaction): string => `    (${texts.map((text) => JSON.stringify(text)).join(', ')}),`;

/** `data` is the AnnData object whose expression the tool tested. */
const ligandReceptorNull = (data: string, cells: readonly Interaction[]): Snippet => ({
  language: 'Python',
  code: `import numpy as np, pandas as pd
tests = [  # the pair, its two genes and their two cell types; add others alike, but no complexes
${(cells.length > 0 ? cells : [EXAMPLE]).map(toTuple).join('\n')}
]
data = ${data}
wanted = {gene.upper() for test in tests for gene in test[1:3]}
expression, labels = data[:, data.var_names.str.upper().isin(wanted)].to_df().rename(columns=str.upper), adata.obs["cell_type"].astype(str).to_numpy()
def scores(labels):
    means = expression.groupby(labels).mean()
    return [(means.at[a, ligand.upper()] + means.at[b, receptor.upper()]) / 2 for _, ligand, receptor, a, b in tests]
rng = np.random.default_rng(1)
null = pd.DataFrame({f"perm_{i}": scores(rng.permutation(labels)) for i in range(1, 1001)})
names = [f"{pair}: {a}|{b}" for pair, _, _, a, b in tests]
pd.DataFrame({"test": names, "alternative": "greater", "observed": scores(labels)}).join(null).to_csv("null.csv", index=False)`,
});

export const cellPhoneDbNull = (cells: readonly Interaction[]): Snippet => ligandReceptorNull('adata', cells);

export const ligrecNull = (cells: readonly Interaction[]): Snippet =>
  ligandReceptorNull('adata.raw.to_adata()  # ligrec tests adata.raw; after use_raw=False, take adata', cells);

export const CELLPHONEDB: Profile = {
  format: 'CellPhoneDB p-values',
  p: '',
  signature: ['interactingpair'],
  names: ['interactingpair'],
  formula: 'plain',
  advice:
    'CellPhoneDB does not save its permutations. Raise iterations, or shuffle the labels yourself for the pairs that matter and attach that file.',
  snippets: [cellPhoneDbNull([])],
};

export const SQUIDPY_LIGREC: Profile = {
  format: 'squidpy ligrec p-values',
  p: '',
  signature: ['cluster1'],
  formula: 'plain',
  advice:
    'squidpy does not save its permutations. Raise n_perms, or shuffle the labels yourself for the pairs that matter and attach that file.',
  snippets: [ligrecNull([])],
};

/** squidpy reports the smaller tail without doubling it, so each gene gets that tail as its alternative. */
const spatialAutocorrelation = (column: string, metric: string): Profile => ({
  format: 'squidpy spatial_autocorr table',
  p: 'pvalsim',
  signature: ['pvalnorm', column],
  effects: [column],
  formula: 'plus-one',
  advice:
    'squidpy does not save its permutations. Raise n_perms, or save the permuted statistics; pval_z_sim is a normal approximation to them.',
  snippets: [
    {
      language: 'Python',
      code: `import numpy as np, scanpy as sc
from sklearn.preprocessing import normalize
graph = normalize(adata.obsp["spatial_connectivities"], norm="l1")
values, rng = adata[:, genes].to_df().to_numpy().T, np.random.default_rng(1)
observed = sc.metrics.${metric}(graph, values)
null = np.array([sc.metrics.${metric}(graph, values[:, rng.permutation(adata.n_obs)]) for _ in range(1000)])
tails = np.where(observed >= np.median(null, axis=0), "greater", "less")
np.savez("null.npz", observed=observed, null=null, alternative=tails, names=np.array(genes, str))`,
    },
  ],
});

export const SQUIDPY_MORAN = spatialAutocorrelation('i', 'morans_i');
export const SQUIDPY_GEARY = spatialAutocorrelation('c', 'gearys_c');

export const WADDR: Profile = {
  format: 'waddR table',
  p: 'pval',
  signature: ['dwass', 'padgpd'],
  effects: ['dwass'],
  formula: 'unknown',
  fitsTail: true,
  countedRange: [0.03, 1],
  advice: 'waddR’s own tail fit can give p = 0. Save the permuted distances and attach them, for a fit that cannot.',
  snippets: [
    {
      language: 'R',
      code: `first <- condition == condition[1]  # each row of x is one gene; for the two-stage test, leave out each gene's zeros
distance <- function(values, first) waddR::wasserstein_metric(values[first], values[!first], p = 2)^2
null <- replicate(1000, apply(x, 1, distance, sample(first)))
tests <- data.frame(test = rownames(x), alternative = "greater", observed = apply(x, 1, distance, first), perm = null)
write.csv(tests, "null.csv", row.names = FALSE)`,
    },
  ],
};

/** The two-stage test permutes only the non-zero values. */
export const WADDR_TWO_STAGE: Profile = { ...WADDR, p: 'pnonzero' };

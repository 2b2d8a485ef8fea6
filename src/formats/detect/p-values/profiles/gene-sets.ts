import type { Profile, Snippet } from '../profile';

const FGSEA_NULL: Snippet = {
  language: 'R',
  code: `ranks <- sort(stats, decreasing = TRUE)  # stats and pathways as given to fgsea()
sets <- lapply(pathways[res$pathway], function(genes) which(names(ranks) %in% genes))
rows <- lapply(sets, function(set) {
  es <- fgsea::calcGseaStat(ranks, set)
  null <- replicate(2000, fgsea::calcGseaStat(ranks, sample(length(ranks), length(set))))
  list(observed = es, alternative = if (es > 0) "greater" else "less", permuted = I(null[sign(null) == sign(es)]))
})
tests <- unname(Map(function(id, row) c(list(id = id), row), names(rows), rows))
jsonlite::write_json(list(tests = tests), "fgsea_null.json", auto_unbox = TRUE, digits = NA)`,
};

export const GSEA: Profile = {
  format: 'GSEA report',
  p: 'nompval',
  signature: ['name', 'es', 'nes'],
  names: ['name'],
  effects: ['nes'],
  formula: 'same-sign',
  gridColumn: 'fwerpval',
  advice:
    'GSEA has already saved its permuted scores, as edb/results.edb in the folder of this run. Attach that file, or put it beside the report.',
};

export const GSEAPY: Profile = {
  ...GSEA,
  format: 'GSEApy report',
  signature: ['term', 'es', 'nes'],
  names: ['term'],
  advice:
    'GSEApy does not save its permuted scores. Raise permutation_num, or permute the ranked list yourself and attach the scores.',
  snippets: [
    {
      language: 'Python',
      code: `import json, numpy as np
ranks = res.ranking.sort_values(ascending=False)  # res = gseapy.prerank(...); gene_sets maps each term to its genes
weight, rng = np.abs(ranks.to_numpy(float)), np.random.default_rng(1)
def score(hit):
    walk = np.cumsum(np.where(hit, weight / weight[hit].sum(), -1 / (~hit).sum()))
    return walk[np.abs(walk).argmax()]
with open("gseapy_null.jsonl", "w") as out:
    for term in res.res2d["Term"]:
        hit = ranks.index.str.upper().isin([gene.upper() for gene in gene_sets[term]])
        es, null = score(hit), np.array([score(rng.permutation(hit)) for _ in range(2000)])
        test = {"id": term, "alternative": "greater" if es > 0 else "less", "observed": es, "permuted": null[null * es > 0].tolist()}
        print(json.dumps(test), file=out)`,
    },
  ],
};

export const FGSEA_SIMPLE: Profile = {
  format: 'fgsea table',
  p: 'pval',
  signature: ['nmoreextreme'],
  names: ['pathway'],
  effects: ['nes'],
  formula: 'plus-one',
  exceedingColumn: 'nmoreextreme',
  advice: 'Run fgseaMultilevel() with eps = 0, which has no smallest p, or save the permuted scores and attach them.',
  snippets: [FGSEA_NULL],
};

export const FGSEA_MULTILEVEL: Profile = {
  format: 'fgsea multilevel table',
  p: 'pval',
  signature: ['log2err'],
  names: ['pathway'],
  effects: ['nes'],
  formula: 'adaptive',
  advice: 'The multilevel method stops at its eps setting. Run it again with eps = 0 to estimate smaller p-values.',
};

export const GSEAPY_MULTILEVEL: Profile = {
  ...FGSEA_MULTILEVEL,
  format: 'GSEApy multilevel report',
  p: 'nompval',
  names: ['term'],
};

export const CLUSTER_PROFILER: Profile = {
  ...FGSEA_MULTILEVEL,
  format: 'clusterProfiler GSEA table',
  p: 'pvalue',
  signature: ['setsize', 'enrichmentscore', 'nes'],
  names: ['id', 'description'],
};

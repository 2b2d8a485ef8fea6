import type { Profile, Snippet } from './profile';
import { FGSEA_SIMPLE, GSEAPY } from './profiles/gene-sets';
import { CELLPHONEDB, SQUIDPY_GEARY, SQUIDPY_LIGREC, SQUIDPY_MORAN, WADDR } from './profiles/single-cell';

/** Code for a user's script that saves a tool's null. `«name»` marks a variable that the script has under a name of its own. */
export interface Recipe extends Snippet {
  readonly tool: string;
  /** The tool's call, by which a script that uses it is known. Absent for the user's own loop. */
  readonly call?: RegExp;
  /** The marked variables that the call returns, in their order. */
  readonly returns?: readonly string[];
}

const ofProfile = (tool: string, call: RegExp, { snippets = [] }: Profile): Recipe[] =>
  snippets.map((snippet) => ({ ...snippet, tool, call }));

const IDS = '# ids: the names of the tests';
const OWN_LOOP =
  '# obs: observed statistics; p: your p-values; perm: one row for each permutation, one column for each test\n' +
  `${IDS}; alternative: "two-sided", "greater" or "less"`;

/** Those with marked variables are the recipes of docs/recipes.md, and a test keeps them so. */
export const RECIPES: readonly Recipe[] = [
  {
    tool: 'SciPy',
    language: 'Python',
    call: /permutation_test\(/,
    returns: ['res'],
    code: `${IDS}; alternative: as given to permutation_test
np.savez("results.npz", statistic=«res».statistic, pvalue=«res».pvalue, null_distribution=«res».null_distribution,
         alternative=«alternative», names=np.array(«ids», dtype=str))`,
  },
  {
    tool: 'MNE, points',
    language: 'Python',
    call: /permutation_t_test\(/,
    returns: ['T_obs', 'p_values', 'H0'],
    code: `${IDS}
np.savez("results.npz", T_obs=«T_obs», p_values=«p_values», H0=«H0», names=np.array(«ids», dtype=str))`,
  },
  {
    tool: 'MNE, clusters',
    language: 'Python',
    call: /(permutation|spatio_temporal)_cluster_(1samp_)?test\(/,
    returns: ['T_obs', 'clusters', 'p_values', 'H0'],
    code: `# with the default t_power of 1
np.savez("results.npz", cluster_stats=[«T_obs»[cluster].sum() for cluster in «clusters»], p_values=«p_values», H0=«H0»)`,
  },
  {
    tool: 'nilearn',
    language: 'Python',
    call: /permuted_ols\(/,
    returns: ['out'],
    code: `# with output_type="dict"
np.savez("results.npz", **{key: «out»[key][0] for key in ("t", "logp_max_t", "h0_max_t")})`,
  },
  {
    tool: 'scikit-learn',
    language: 'Python',
    call: /permutation_test_score\(/,
    returns: ['score', 'permutation_scores', 'pvalue'],
    code: 'np.savez("results.npz", score=«score», permutation_scores=«permutation_scores», pvalue=«pvalue»)',
  },
  {
    tool: 'vegan',
    language: 'R',
    call: /(adonis2|anosim|mantel|mrpp|protest|oecosimu|permustats|permutest)\(/,
    returns: ['fit'],
    code: 'saveRDS(«fit», "results.rds")',
  },
  {
    tool: 'R/qtl',
    language: 'R',
    call: /scanone\(/,
    code: `# scan: from scanone(); perms: from scanone() with n.perm
save(«scan», «perms», file = "results.RData")`,
  },
  ...ofProfile('GSEApy', /prerank\(/, GSEAPY),
  ...ofProfile('fgsea', /fgsea\w*\(/, FGSEA_SIMPLE),
  ...ofProfile('CellPhoneDB', /cpdb_statistical_analysis_method\.call\(/, CELLPHONEDB),
  ...ofProfile('squidpy, ligrec', /ligrec\(/, SQUIDPY_LIGREC),
  ...ofProfile('squidpy, Moran’s I', /spatial_autocorr\((?![^)]*geary)/, SQUIDPY_MORAN),
  ...ofProfile('squidpy, Geary’s C', /spatial_autocorr\([^)]*geary/, SQUIDPY_GEARY),
  ...ofProfile('waddR', /wasserstein\.(sc|test)\(/, WADDR),
  {
    tool: 'Your own loop',
    language: 'Python',
    code: `${OWN_LOOP}
np.savez("results.npz", observed=«obs», p_value=«p», null=«perm», alternative=«alternative», names=np.array(«ids», dtype=str))`,
  },
  {
    tool: 'Your own loop',
    language: 'R',
    code: `${OWN_LOOP}
saveRDS(list(ids = «ids», alternative = «alternative», observed = «obs», p_value = «p», null = «perm»), "results.rds")`,
  },
];

/** Captures the run's prefix and `all` or `best`. */
export const PLINK_DUMP = /^(.*)\.mperm\.dump\.(all|best)(?:\.gz)?$/i;

/** `randomise -N`. Captures what the maxima are of. */
export const FSL_MAXIMA = /_(vox|clustere|clusterm|tfce)_corrp_[tf]stat\d+\.txt$/i;

/** Captures the run's prefix, the unit with its statistic, what the file holds, the model and contrast, and a permutation's number. */
export const PALM_FILE =
  /^(.*)(_(?:dat|vox|dpv|dpf|dpx)_z?[a-z]*stat)(?:_(uncp|fwep|cfwep|mfwep|mcfwep|max))?((?:_[mdc]\d+)*)(?:_perm(\d+))?\.csv$/i;

/** Captures `min_` for the null, and the trait. */
export const PERMGWAS_FILE = /^(min_)?p_values_(.+)\.csv$/i;

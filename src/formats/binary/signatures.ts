export const NPY_MAGIC = '\x93NUMPY';

export const SAVEZ_ADVICE =
  'Save plain arrays instead: np.savez("results.npz", observed=res.statistic, null=res.null_distribution), ' +
  'adding names=np.array(names, dtype=str) for the names.';

export const MATLAB_ADVICE = "In MATLAB, use save('results.mat', 'observed', 'permuted', '-v7').";

export const PARQUET_MAGIC = 'PAR1';

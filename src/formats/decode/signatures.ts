export const NPY_MAGIC = '\x93NUMPY';

export const SAVEZ_ADVICE =
  'Save plain arrays instead: np.savez("results.npz", statistic=res.statistic, pvalue=res.pvalue, null_distribution=res.null_distribution), ' +
  'adding names=np.array(names, dtype=str) for the names.';

export const MATLAB_ADVICE = "In MATLAB, use save('results.mat', 'observed', 'permuted', '-v7').";

export const PARQUET_MAGIC = 'PAR1';

const JSON_PREAMBLE = /^(?:\s|(?:\/\/|#|```)[^\r\n]*)*/;
const JSON_START =
  /^(?:\{\s*(?:["}]|\/\/|$)|\[\s*(?:[[{"\]]|\/\/|$|(?:-?\d[\d.eE+-]*|NaN|-?Infinity|null)\s*(?:,|\]\s*(?:$|\[)|$)))/;

export const startsLikeJson = (head: string): boolean => JSON_START.test(head.replace(JSON_PREAMBLE, ''));

import type { OptionValue } from '../types';

/** Choices whose names, which come from the literature, mean nothing at first sight. */
const PLAIN_NAMES: ReadonlyMap<OptionValue, string> = new Map(
  Object.entries({
    gpd: 'tail fit',
    lme: 'likelihood moments',
    mle1d: 'maximum likelihood',
    mle2d: 'maximum likelihood, two-way search',
    mom: 'moments',
    nls2: 'least squares',
    wnllsm: 'weighted least squares',
    zse: 'Zhang–Stephens',
    ftr: 'first that fits',
    'robust-ftr': 'first of three that fit',
    ad: 'Anderson–Darling',
    cvm: 'Cramér–von Mises',
    slls: 'by group size',
    factor: 'by the observed value',
    bh: 'Benjamini–Hochberg',
    by: 'Benjamini–Yekutieli',
    'adaptive-bh': 'adaptive Benjamini–Hochberg',
    lfdr: 'local false discovery rate',
    convest: 'convex density',
    hist: 'histogram',
    farco: 'share not rejected',
  }),
);

/** A choice for the screen: `likelihood moments (lme)`. The name stays, since flags and study files use it. */
export function describeChoice(name: OptionValue): string {
  const plain = PLAIN_NAMES.get(name);
  return plain ? `${plain} (${name})` : String(name);
}

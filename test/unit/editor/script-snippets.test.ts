import fs from 'node:fs';
import { expect, it } from 'vitest';
import { RECIPES } from '../../../src/formats/detect/p-values/recipes';
import { asText, scriptLanguage, snippetsFor } from '../../../src/present/text/script-snippets';

const first = (language: 'R' | 'Python', script: string) => snippetsFor(language, script)[0];

it.each([
  ['Python', 'r = stats.permutation_test((x, y), f)', 'SciPy', 'statistic=r.statistic'],
  [
    'Python',
    's, null, p = permutation_test_score(m, X, y)',
    'scikit-learn',
    'score=s, permutation_scores=null, pvalue=p)',
  ],
  [
    'Python',
    'a = permutation_test(x)\n(t, p, h) = mne.stats.permutation_t_test(X)',
    'MNE, points',
    'T_obs=t, p_values=p, H0=h,',
  ],
  ['Python', 'sq.gr.spatial_autocorr(adata, mode="geary")', 'squidpy, Geary’s C', 'gearys_c'],
  ['Python', '# res = permutation_test(x)', 'Your own loop', 'null=perm'],
  ['R', 'my.fit <- vegan::adonis2(d ~ g)', 'vegan', 'saveRDS(my.fit,'],
  ['R', 'print(adonis2(d ~ g))', 'vegan', 'saveRDS(fit,'],
  ['R', 'x <- 1', 'Your own loop', 'null = perm'],
] as const)('offers first, in %s after %j, the code for %s', (language, script, tool, code) => {
  expect(first(language, script).tool).toBe(tool);
  expect(asText(first(language, script))).toContain(code);
});

it('imports NumPy only where the script has not', () => {
  expect(asText(first('Python', ''))).toMatch(/^import numpy as np\n/);
  expect(asText(first('Python', 'import numpy as np'))).not.toContain('import');
});

it('follows the chunk in Quarto', () => {
  const text = '```{r}\nx\n```\n```{python}\ny';
  expect([scriptLanguage('quarto', text), scriptLanguage('rmd', ''), scriptLanguage('r', text)]).toEqual([
    'Python',
    'R',
    'R',
  ]);
});

it('holds the very recipes that the manual gives, and that are run against their tools', () => {
  const manual = fs.readFileSync('docs/recipes.md', 'utf8');
  const recipes = RECIPES.filter(({ code }) => code.includes('«'));
  expect(recipes).not.toEqual([]);
  for (const { code } of recipes) expect(manual).toContain(code.replace(/^#.*\n|[«»]/gm, ''));
});

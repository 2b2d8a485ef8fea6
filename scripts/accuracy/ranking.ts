import type { Family } from './family';
import { allMethods } from './methods';
import { runTrials, score, scoreBy } from './scores';
import { decades, percent, printTable } from './table';
import { USUAL_DECADES } from './trials';

const HEADER = [
  'Method',
  'Error',
  'Bias',
  '10× too small',
  'Zero',
  'Refined',
  'Bound covers',
  'Heavy: error',
  'Heavy: bias',
  'Heavy: 10× too small',
  'Most often too small on',
  'Largest error on',
];

export function reportRanking(families: readonly Family[]): void {
  const methods = allMethods();
  const ranked = runTrials(families, { permutations: 1000, decades: USUAL_DECADES, tests: 10 }, methods)
    .map((outcomes, index) => ({ name: methods[index].name, all: score(outcomes), kinds: scoreBy(outcomes, 'kind') }))
    .sort((a, b) => a.all.error - b.all.error);
  printTable(
    'Every method',
    HEADER,
    ranked.map(({ name, all, kinds }) => {
      const [smallKind, small] = kinds.reduce((worst, next) => (next[1].tooSmall > worst[1].tooSmall ? next : worst));
      const [wrongKind, wrong] = kinds.reduce((worst, next) => (next[1].error > worst[1].error ? next : worst));
      const heavy = kinds.find(([kind]) => kind === 'heavy')?.[1] ?? score([]);
      return [
        name,
        decades(all.error),
        decades(all.bias),
        ...[all.tooSmall, all.zero, all.refined, all.coverage].map(percent),
        decades(heavy.error),
        decades(heavy.bias),
        percent(heavy.tooSmall),
        small.tooSmall > 0 ? `${smallKind} (${percent(small.tooSmall)})` : '',
        `${wrongKind} (${decades(wrong.error)})`,
      ];
    }),
  );
}

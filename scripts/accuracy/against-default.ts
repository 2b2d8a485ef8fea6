import type { Family } from './family';
import { CALIBRATED_METHOD, DEFAULT_METHOD } from './methods';
import { type Outcome, runTrials, type Score, score, scoreBy } from './scores';
import { decades, percent, printTable } from './table';
import { type Design, USUAL_DECADES } from './trials';

export type FamilySets = Readonly<Record<string, readonly Family[]>>;

const HEADER = [
  'Error',
  "Default's error",
  '10× too small',
  "Default's 10× too small",
  'Bound covers',
  'Bound above truth',
];
const MAIN_DESIGN: Design = { permutations: 1000, decades: USUAL_DECADES, tests: 200 };
const OTHER_DESIGNS: readonly Design[] = [
  { permutations: 199, decades: USUAL_DECADES, tests: 25 },
  { permutations: 10_000, decades: USUAL_DECADES, tests: 15 },
  { permutations: 100_000, decades: USUAL_DECADES, tests: 5 },
  { permutations: 1000, decades: [15, 20, 30], tests: 15 },
];

/** The calibrated method against the default at B = 1000. Sets a failing exit code if a set misses a target. */
export function reportTargets(sets: FamilySets): void {
  for (const [setName, families] of Object.entries(sets)) {
    const [calibrated, standard] = runTrials(families, MAIN_DESIGN, [CALIBRATED_METHOD, DEFAULT_METHOD]);
    const total = ['all', ...cells(score(calibrated), score(standard))];
    printTable(`${setName} families`, ['Family', ...HEADER], rowsBy('name', calibrated, standard));
    printTable(`${setName} families by kind`, ['Kind', ...HEADER], [...rowsBy('kind', calibrated, standard), total]);
    const holds = meetsTargets(calibrated, standard);
    console.log(`${setName}: the targets ${holds ? 'hold' : 'are missed'}.\n`);
    if (!holds) process.exitCode = 1;
  }
}

export function reportSizes(sets: FamilySets): void {
  const rows = OTHER_DESIGNS.flatMap((design) =>
    Object.entries(sets).map(([setName, families]) => {
      const [calibrated, standard] = runTrials(families, design, [CALIBRATED_METHOD, DEFAULT_METHOD]);
      const range = `1e-${design.decades[0]} to 1e-${design.decades.at(-1)}`;
      const size = design.permutations.toLocaleString('en-US');
      return [size, range, setName, String(calibrated.length), ...cells(score(calibrated), score(standard))];
    }),
  );
  printTable('Other sizes and depths', ['B', 'True p', 'Families', 'Tests', ...HEADER], rows);
}

export function reportLimits(families: readonly Family[]): void {
  const [calibrated, standard] = runTrials(families, MAIN_DESIGN, [CALIBRATED_METHOD, DEFAULT_METHOD]);
  printTable('Hard families', ['Family', ...HEADER], rowsBy('name', calibrated, standard));
}

function rowsBy(key: 'name' | 'kind', calibrated: readonly Outcome[], standard: readonly Outcome[]): string[][] {
  const standardScores = scoreBy(standard, key);
  return scoreBy(calibrated, key).map(([group, own], index) => [group, ...cells(own, standardScores[index][1])]);
}

function meetsTargets(calibrated: readonly Outcome[], standard: readonly Outcome[]): boolean {
  const [own, other] = [score(calibrated), score(standard)];
  return (
    own.error <= 0.75 * other.error &&
    own.tooSmall <= other.tooSmall &&
    own.coverage >= 0.93 &&
    own.slack <= 2 &&
    scoreBy(calibrated, 'name').every(([, { coverage }]) => coverage >= 0.8)
  );
}

function cells(own: Score, other: Score): string[] {
  return [
    decades(own.error),
    decades(other.error),
    percent(own.tooSmall),
    percent(other.tooSmall),
    percent(own.coverage),
    decades(own.slack),
  ];
}

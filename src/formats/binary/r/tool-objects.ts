import type { Budget } from '../../objects/budget';
import { readRun } from '../../objects/stored-numbers';
import {
  type Cell,
  type Cells,
  type Entry,
  hasClass,
  type List,
  type ToolFacts,
  type Value,
  valueNamed,
} from '../../objects/value';
import { lengthOf, vectorOf } from '../../objects/vector';

interface Parts {
  readonly observed?: Value;
  readonly nulls?: Value;
  readonly p?: Entry;
  readonly alternative?: Value;
}

const word = (text: string): Cells => ({ kind: 'cells', cells: [text] });
const entryNamed = (list: List, name: string): Entry | undefined => list.entries.find((entry) => entry.name === name);
const cellsOf = (value: Value | undefined): readonly Cell[] =>
  value && lengthOf(value) !== undefined ? vectorOf(value).cells : [];

/** The object under the plain names that the search for a study knows. */
function plain({ observed, nulls, p, alternative }: Parts, tool: ToolFacts): List | undefined {
  if (!nulls) return undefined;
  const entries = Object.entries({ observed, permuted: nulls, alternative }).flatMap(([name, value]) =>
    value ? [{ name, value }] : [],
  );
  return { kind: 'list', entries: p ? [...entries, p] : entries, tool };
}

const vegan = (test: string, testsIn: ToolFacts['testsIn'] = 'columns'): ToolFacts => ({
  format: `vegan ${test}`,
  testsIn,
  observedInNull: 'no',
  info: { toolRule: 'vegan counts a permuted value within rounding error of the observed one as a tie.' },
});

/** adonis2 and anova.cca: the table's rows that have an F are the columns of the null, in order. */
function fromAnovaTable(table: Value | undefined, statistic: string, nulls: Value | undefined): List | undefined {
  if (table?.kind !== 'list') return undefined;
  const tested = cellsOf(valueNamed(table.entries, statistic)).flatMap((cell, row) => (cell === null ? [] : [row]));
  const terms = tested.map((row) => table.rows?.names?.[row] ?? `${row + 1}`);
  const column = (name: string): Cells => {
    const cells = cellsOf(valueNamed(table.entries, name));
    return { kind: 'cells', cells: tested.map((row) => cells[row] ?? null), labels: [terms] };
  };
  const unlabelled = nulls?.kind === 'numbers' ? { ...nulls, labels: undefined } : nulls;
  const p = { name: 'Pr(>F)', value: column('Pr(>F)') };
  return plain(
    { observed: column(statistic), nulls: unlabelled, p, alternative: word('greater') },
    vegan('ANOVA table'),
  );
}

/** By class: the fields with the observed value, the null and the p-value, and the direction where the object does not state it. */
const VEGAN_TESTS: Readonly<
  Record<string, readonly [observed: string, nulls: string, p: string, alternative?: string]>
> = {
  permustats: ['statistic', 'permutations', ''],
  anosim: ['statistic', 'perm', 'signif', 'greater'],
  mantel: ['statistic', 'perm', 'signif', 'greater'],
  mrpp: ['delta', 'boot.deltas', 'Pvalue', 'less'],
  protest: ['t0', 't', 'signif', 'greater'],
  'permutest.cca': ['F.0', 'F.perm', '', 'greater'],
};

function fromVeganTest(list: List): List | undefined {
  const name = Object.keys(VEGAN_TESTS).find((candidate) => hasClass(list, candidate));
  if (!name) return undefined;
  const [observed, nulls, pName, direction] = VEGAN_TESTS[name];
  const field = (key: string): Value | undefined => (key ? valueNamed(list.entries, key) : undefined);
  const p = field(pName);
  const alternative = direction ? word(direction) : field('alternative');
  return plain(
    { observed: field(observed), nulls: field(nulls), p: p && { name: 'p_value', value: p }, alternative },
    vegan(name),
  );
}

function fromOecosimu(list: List): List | undefined {
  const [observed, nulls, alternative] = ['statistic', 'simulated', 'alternative'].map((name) =>
    valueNamed(list.entries, name),
  );
  return (
    observed &&
    alternative &&
    plain({ observed, nulls, alternative, p: entryNamed(list, 'pval') }, vegan('oecosimu', 'rows'))
  );
}

/** The first row of dacomp's matrix is the observed one. Its reference taxa have no p-value, because they are not tested. */
function fromDacomp(list: List, budget: Budget): List | undefined {
  const nulls = valueNamed(list.entries, 'stats_matrix');
  const p = entryNamed(list, 'p.values.test');
  if (!p || nulls?.kind !== 'numbers' || nulls.shape.length !== 2 || nulls.shape[0] === 0) return undefined;
  const [rows, taxa] = nulls.shape;
  budget.hold(taxa);
  const pCells = cellsOf(p.value);
  const first = new Float64Array(1);
  const cells = Array.from({ length: taxa }, (_, taxon) => {
    readRun(nulls.run, taxon * rows, first);
    return pCells[taxon] === null ? null : first[0];
  });
  const notes = pCells.includes(null)
    ? ['The taxa for which dacomp gives no p-value, such as the reference set, are not tested.']
    : [];
  const observed: Cells = { kind: 'cells', cells, labels: [nulls.labels?.[1]] };
  const facts: ToolFacts = { format: 'dacomp', testsIn: 'columns', observedInNull: 'first', info: { notes } };
  return plain({ observed, nulls, p, alternative: word('greater') }, facts);
}

/** Rewrites the result of a tool that keeps its null under a name of its own. regioneR's names need no help. */
export function asToolObject(list: List, budget: Budget): List | undefined {
  if (list.rows) return fromAnovaTable(list, 'F', valueNamed(list.attributes, 'F.perm'));
  return (
    fromVeganTest(list) ??
    fromAnovaTable(valueNamed(list.entries, 'aov.tab'), 'F.Model', valueNamed(list.entries, 'f.perms')) ??
    fromOecosimu(list) ??
    fromDacomp(list, budget)
  );
}

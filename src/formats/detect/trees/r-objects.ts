import type { Input } from '../../decode/input';
import type { Axis } from '../../decode/matrix';
import { bytesPerNumber, readRun } from '../../decode/stored-numbers';
import { type Cells, type Entry, hasClass, type List, type Value, valueNamed } from '../../decode/tree/value';
import { InputError } from '../../errors';
import type { Budget } from '../../limits';
import type { NullPart, Parts } from '../parts';
import { type NamedChoice, sole } from '../questions';
import type { Field } from './fields';
import { cellsOf, groupSizesIn, listedPermutations, splitInTable } from './vegan-design';

export interface ToolFacts extends Pick<NullPart, 'shared' | 'observedInNull'>, Pick<Parts, 'format' | 'info'> {
  readonly testsIn: Axis;
}

interface ToolObject extends List {
  readonly tool: ToolFacts;
}

const isToolObject = (value: Value | undefined): value is ToolObject => value !== undefined && 'tool' in value;

/** What is known of the tool whose result object holds a field. */
export const toolOf = ({ parent }: Field): ToolFacts | undefined =>
  isToolObject(parent?.value) ? parent.value.tool : undefined;

interface TestFields {
  readonly observed?: Value;
  readonly nulls?: Value;
  readonly p?: Entry;
  readonly alternative?: Value;
}

const word = (text: string): Cells => ({ kind: 'cells', cells: [text] });
const entryNamed = (list: List, name: string): Entry | undefined => list.entries.find((entry) => entry.name === name);

/** The object under the plain names that the search for a study knows. */
function plain({ observed, nulls, p, alternative }: TestFields, tool: ToolFacts): ToolObject | undefined {
  if (!nulls) return undefined;
  const entries = Object.entries({ observed, permuted: nulls, alternative }).flatMap(([name, value]) =>
    value ? [{ name, value }] : [],
  );
  return { kind: 'list', entries: p ? [...entries, p] : entries, isObject: true, tool };
}

const vegan = (test: string, info: ToolFacts['info'], testsIn: ToolFacts['testsIn'] = 'columns'): ToolFacts => ({
  format: `vegan ${test}`,
  testsIn,
  observedInNull: 'no',
  info: {
    ...info,
    presumed: /permustats|oecosimu/.test(test)
      ? { twoSided: 'doubled', note: 'As in vegan, a two-sided p is twice that of the smaller tail.' }
      : undefined,
    toolRule: 'vegan counts a permuted value within rounding error of the observed one as a tie.',
  },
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
  const permutations = listedPermutations(valueNamed(table.attributes, 'control'));
  const design = { ignoresGroupNames: true, split: splitInTable(table, tested.length), permutations };
  return plain(
    { observed: column(statistic), nulls: unlabelled, p, alternative: word('greater') },
    vegan('ANOVA table', { design }),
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
  // Only permustats may hold a statistic with a sign.
  const design = {
    ignoresGroupNames: direction ? true : undefined,
    permutations: listedPermutations(field('control')),
  };
  const groupSizes = name === 'anosim' || name === 'mrpp' ? groupSizesIn(list) : undefined;
  return plain(
    { observed: field(observed), nulls: field(nulls), p: p && { name: 'p_value', value: p }, alternative },
    vegan(name, { design, implied: groupSizes ? { groupSizes } : {} }),
  );
}

function fromOecosimu(list: List): List | undefined {
  const [observed, nulls, alternative] = ['statistic', 'simulated', 'alternative'].map((name) =>
    valueNamed(list.entries, name),
  );
  return (
    observed &&
    alternative &&
    plain({ observed, nulls, alternative, p: entryNamed(list, 'pval') }, vegan('oecosimu', {}, 'rows'))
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

/** The overall F, and with `pairwise = TRUE` a t for each pair of groups, which vegan compares by size. */
function fromBetadisper(list: List): List | undefined {
  const [observed, perm, table, pairwise] = ['statistic', 'perm', 'tab', 'pairwise'].map((name) =>
    valueNamed(list.entries, name),
  );
  if (!hasClass(list, 'permutest.betadisper') || perm?.kind !== 'numbers' || table?.kind !== 'list') return undefined;
  const pairs = pairwise?.kind === 'list' ? cellsOf(valueNamed(pairwise.entries, 'permuted')) : [];
  const p: Entry = {
    name: 'p_value',
    value: { kind: 'cells', cells: [cellsOf(valueNamed(table.entries, 'Pr(>F)'))[0], ...pairs] },
  };
  const alternative: Cells = {
    kind: 'cells',
    cells: cellsOf(observed).map((_, test) => (test === 0 ? 'greater' : 'two-sided')),
  };
  const permutations = listedPermutations(valueNamed(list.entries, 'control'));
  const design = { ignoresGroupNames: pairs.length === 0, split: splitInTable(table, 1), permutations };
  return plain({ observed, nulls: { ...perm, labels: undefined }, p, alternative }, vegan('betadisper', { design }));
}

/** R/qtl's `scanone` gives the LOD scores, and with `n.perm` each permutation's largest, one column per phenotype. */
function fromGenomeScan(value: Value, scan: Entry | undefined, { name: file, options }: Input): Value {
  if (value.kind !== 'numbers')
    throw new InputError(
      `${file}: permutations that treat the X chromosome apart (perm.Xsp) cannot be read. Save the autosomes’ scan with its own permutations.`,
    );
  const names = value.labels?.[1] ?? ['lod'];
  const chosen = names.filter((name) => name === options.observedName);
  const describe = (name: string): NamedChoice => ({ name, detail: `${value.shape[0]} permutations`, preview: '' });
  const name =
    sole(
      chosen.length > 0 ? chosen : names,
      describe,
      file,
      'observedName',
      'Which phenotype’s LOD scores are tested?',
    ) ?? '';
  const offset = value.run.offset + names.indexOf(name) * value.shape[0] * bytesPerNumber(value.run.type);
  const nulls: Value = { kind: 'numbers', shape: [value.shape[0]], run: { ...value.run, offset } };
  const table = scan?.value.kind === 'list' ? scan.value : undefined;
  const scores = valueNamed(table?.entries, name);
  const observed: Cells | undefined = scores && { kind: 'cells', cells: cellsOf(scores), labels: [table?.rows?.names] };
  const facts: ToolFacts = { format: 'R/qtl scanone', testsIn: 'columns', shared: 'maxima', observedInNull: 'no' };
  return plain({ observed, nulls, alternative: word('greater') }, facts) ?? value;
}

function pickScan(beside: readonly Entry[], { name: file, options }: Input): Entry | undefined {
  const scans = beside.filter(({ value }) => hasClass(value, 'scanone'));
  const chosen = scans.filter(({ name }) => name === options.sheet);
  const describe = ({ name }: Entry): NamedChoice => ({ name, detail: 'scanone', preview: '' });
  return sole(chosen.length > 0 ? chosen : scans, describe, file, 'sheet', 'Which scan do the permutations belong to?');
}

/** Rewrites the results of tools that keep their null under a name of their own. regioneR's names need no help. */
export function withToolObjects(value: Value, input: Input, budget: Budget, beside: readonly Entry[] = []): Value {
  if (hasClass(value, 'scanoneperm')) return fromGenomeScan(value, pickScan(beside, input), input);
  if (value.kind !== 'list') return value;
  if (value.rows) return fromAnovaTable(value, 'F', valueNamed(value.attributes, 'F.perm')) ?? value;
  return (
    fromVeganTest(value) ??
    fromAnovaTable(valueNamed(value.entries, 'aov.tab'), 'F.Model', valueNamed(value.entries, 'f.perms')) ??
    fromBetadisper(value) ??
    fromOecosimu(value) ??
    fromDacomp(value, budget) ?? {
      ...value,
      entries: value.entries.map((entry) => ({
        ...entry,
        value: withToolObjects(entry.value, input, budget, value.entries),
      })),
    }
  );
}

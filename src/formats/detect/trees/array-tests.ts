import type { FamilyWiseP, ReportedP, Span, TestProblem } from '../../dataset';
import { type Input, lazy } from '../../decode/input';
import { parseLimit } from '../../decode/numbers';
import { type Cell, spanAt } from '../../decode/tree/value';
import {
  isNumeric,
  isScalar,
  lengthOf,
  numberIn,
  placeInWords,
  scalarOf,
  textIn,
  type Vector,
  vectorOf,
} from '../../decode/tree/vector';
import { findColumn, isBookkeeping, parseAlternative, splitName } from '../../vocabulary/names';
import { namesFamilyWiseP, pickPColumn } from '../../vocabulary/p-names';
import type { Role } from '../../vocabulary/roles';
import { listedTests, type Parts, type Rivals, type TestDetails, type TestList } from '../parts';
import { type Field, labelOf, rowsOf } from './fields';

type Column = Vector & { readonly name: string };
type Info = NonNullable<Parts['info']>;

const SETTINGS = /^(|meta(data)?|settings|param(eter)?s|config(uration)?|options|info)$/i;

/** A scalar that holds for all tests: beside the field, further out, or in a block of settings there. */
function settingFor(field: Field, role: Role): Cell | undefined {
  for (let scope = field.parent; scope; scope = scope.parent) {
    const blocks = scope.children.filter((child) => SETTINGS.test(child.name) && !rowsOf(child));
    const found = [scope, ...blocks]
      .flatMap((block) => block.children)
      .find((child) => child.role === role && isScalar(child.value));
    if (found) return scalarOf(found.value).cell;
  }
  return undefined;
}

function sampleSizeIn(cell: Cell | undefined): number | undefined {
  const size = numberIn(cell ?? null);
  return size !== undefined && size > 0 ? size : undefined;
}

/** What the file says about all the tests of a field. */
export function settingsFor(field: Field, file: string): Info {
  const text = textIn(settingFor(field, 'alternative'));
  const alternative = parseAlternative(text);
  const sampleSize = sampleSizeIn(settingFor(field, 'sampleSize'));
  const warnings =
    text && !alternative
      ? [`${file}: the alternative “${text}” is not two-sided, greater or less, and was ignored.`]
      : [];
  return { implied: { ...(alternative && { alternative }), ...(sampleSize && { sampleSize }) }, warnings };
}

/** The vectors beside a field that have one cell a test, or a cell under each of the tests' names and maybe more. */
export function siblingsOf(field: Field, count: number, names?: readonly string[]): Field[] {
  const hasEachName = ({ value, role }: Field): boolean => {
    const labels = new Set(role === 'p' && lengthOf(value) !== undefined ? vectorOf(value).labels : []);
    return names?.every((name) => labels.has(name)) ?? false;
  };
  return field.parent?.children.filter((child) => lengthOf(child.value) === count || hasEachName(child)) ?? [];
}

/** The p-values of `auc.real` are `auc.pval`, and never those of another quantity that was also observed. */
export function pValuesFor(field: Field, siblings: readonly Field[], chosen: string | undefined): Field | undefined {
  const stemAs = (role: string, { name }: Field): string | undefined =>
    [splitName(name)].find((split) => split?.role === role)?.stem;
  const stems = new Set(field.parent?.children.map((child) => stemAs('observed', child) || undefined));
  const own =
    chosen === undefined
      ? siblings.find((sibling) => stemAs('p', sibling) && stemAs('p', sibling) === stemAs('observed', field))
      : undefined;
  const free = siblings.filter(
    (sibling) => chosen !== undefined || !stemAs('p', sibling) || !stems.has(stemAs('p', sibling)),
  );
  return (
    own ??
    free[
      pickPColumn(
        free.map(({ name }) => name),
        chosen,
      ) ?? -1
    ]
  );
}

function familyWiseAmong(
  siblings: readonly Field[],
  order: readonly string[] | undefined,
  logPName: string | undefined,
): FamilyWiseP | undefined {
  const field = siblings.find(({ name }) => name === logPName || namesFamilyWiseP(name));
  const toP = (cell: Cell): number =>
    field?.name === logPName ? 10 ** -(numberIn(cell) ?? NaN) : (numberIn(cell) ?? NaN);
  return field && { column: field.name, values: Float64Array.from(aligned(field, order).cells, toP) };
}

/** Puts a vector that is keyed by name into the order of the observed values. */
function aligned(field: Field, order: readonly string[] | undefined): Column {
  const vector = vectorOf(field.value);
  const { labels, cells, places } = vector;
  if (!order || !labels || labels.every((label, index) => label === order[index]))
    return { ...vector, name: field.name };
  const positions = new Map(labels.map((label, index) => [label, index]));
  const sources = order.map((label) => positions.get(label));
  if (sources.every((source) => source === undefined)) return { ...vector, name: field.name };
  return {
    name: field.name,
    cells: sources.map((source) => (source === undefined ? null : cells[source])),
    places:
      places &&
      sources.flatMap((source) => (source === undefined ? [-1, 0, 0] : places.slice(3 * source, 3 * source + 3))),
  };
}

/** The field that names the tests: by its own name, or as the only vector of words in a file of several tests. */
export function namesAmong(fields: readonly Field[]): Field | undefined {
  const named =
    fields[
      findColumn(
        fields.map((field) => field.name),
        'id',
      ) ?? -1
    ] ?? fields.find((field) => field.role === 'id');
  const isDistinctWords = ({ role, value }: Field): boolean =>
    !role && !isScalar(value) && !isNumeric(value) && new Set(vectorOf(value).cells).size === lengthOf(value);
  return named ?? fields.find(isDistinctWords);
}

function reportedAt(column: Column | undefined, index: number): ReportedP | undefined {
  if (!column) return undefined;
  const cell = column.cells[index];
  const limit = typeof cell === 'string' ? parseLimit(cell) : undefined;
  const value = limit ?? numberIn(cell) ?? NaN;
  if (!(value >= 0 && value <= 1)) return undefined;
  return {
    value,
    column: column.name,
    span: spanAt(column.places, index),
    ...(limit !== undefined && { kind: 'below' }),
  };
}

function problemAt(column: Column, index: number, file: string, cause: string): TestProblem {
  const span = spanAt(column.places, index);
  const message = `${file}, ${placeInWords(span, column.name, index)}: “${textIn(column.cells[index]).slice(0, 40)}” is not ${cause}.`;
  return { message, span, column: column.name };
}

function lineFinder(details: readonly TestDetails[]): TestList['testAtLine'] {
  const lines = Float64Array.from(details, ({ span }) => span?.line ?? NaN);
  if (!lines.every((line, index) => line > (index > 0 ? lines[index - 1] : -1))) return undefined;
  return (line) => {
    const index = lines.findIndex((candidate) => candidate >= line);
    return index < 0 ? lines.length : index;
  };
}

function rivalsAmong(others: readonly Field[], field: Field, order: readonly string[] | undefined): Rivals | undefined {
  if (field.role !== 'statistic' && field.role !== 'score') return undefined;
  const rivals = others.filter(
    ({ role = 'score', name, value }) =>
      ['statistic', 'score', 'effect'].includes(role) && isNumeric(value) && !isBookkeeping(name),
  );
  const columns = rivals.map((rival) => aligned(rival, order).cells);
  return {
    chosen: labelOf(field),
    names: rivals.map(labelOf),
    valuesOf: (test) => columns.map((cells) => numberIn(cells[test]) ?? NaN),
  };
}

/** A vector of observed values, with the names, p-values and settings that lie beside it. */
export function testsOfArray(field: Field, { name: file, options }: Input, logPName?: string): TestList {
  const observed: Column = { ...vectorOf(field.value), name: field.name || labelOf(field) };
  const rows = rowsOf(field.parent);
  const siblings = siblingsOf(field, observed.cells.length, observed.labels);
  const others = siblings.filter((sibling) => sibling !== field);
  const load = (sibling: Field | undefined): Column | undefined => sibling && aligned(sibling, observed.labels);
  const [alternatives, sizes, effects] = (['alternative', 'sampleSize', 'effect'] as const).map((role) =>
    load(others.find((sibling) => sibling.role === role && !isScalar(sibling.value))),
  );
  const reported = load(pValuesFor(field, others, options.pColumn));
  const idField = namesAmong(others);
  const keys = rows?.names ?? observed.labels;
  const ids = keys && !idField?.role ? undefined : load(idField);

  const spanOf = (index: number): Span | undefined =>
    spanAt(ids?.places, index) ?? spanAt(rows?.places ?? observed.labelPlaces, index) ?? spanAt(observed.places, index);
  const details = observed.cells.map((cell, index): TestDetails => {
    const direction = textIn(alternatives?.cells[index]);
    const alternative = direction ? parseAlternative(direction) : undefined;
    const badDirection =
      alternatives && direction && !alternative
        ? problemAt(alternatives, index, file, 'two-sided, greater or less')
        : undefined;
    const span = spanOf(index);
    const problem = numberIn(cell) === undefined ? problemAt(observed, index, file, 'a number') : badDirection;
    // A million of these are copied to each thread.
    if (!problem && !alternatives && !sizes && !reported && !effects) return { span };
    return {
      span,
      problem,
      alternative,
      sampleSize: sampleSizeIn(sizes?.cells[index]),
      reported: reportedAt(reported, index),
      effect: effects && numberIn(effects.cells[index]),
    };
  });
  const own = siblings.filter((sibling) => sibling.role !== 'null');
  const ownColumns = lazy(() => own.map((sibling) => aligned(sibling, observed.labels).cells));
  const values = Float64Array.from(observed.cells, (cell) => numberIn(cell) ?? NaN);
  return {
    ...listedTests(file, { values, names: ids?.cells.map(textIn) ?? keys, details }),
    reportedColumn: reported?.name,
    rivals: () => rivalsAmong(others, field, observed.labels),
    familyWiseP: () => familyWiseAmong(others, observed.labels, logPName),
    ownColumns: own.map((sibling) => sibling.name || labelOf(sibling)),
    ownCells: (from, to) =>
      details.slice(from, to).map((_, row) => ownColumns().map((cells) => textIn(cells[from + row]))),
    effectColumn: effects?.name,
    testAtLine: lineFinder(details),
  };
}

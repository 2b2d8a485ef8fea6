import { InputError, UnrecognizedError } from '../errors';
import type { Halves, Matrix } from '../layouts/halves';
import type { Content, Input } from '../layouts/reader';
import { describeNamedNull } from '../tools/named-nulls';
import { type Field, labelOf, listFields, rowsOf } from './fields';
import { ArraySearch, type Null } from './find-arrays';
import { gridOf, promiseOf, soleGrid, tableOf } from './find-table';
import { matrixOf } from './matrix';
import { namesAmong, observedOf, settingsFor, siblingsOf } from './observed';
import { rankOf } from './roles';
import type { Value } from './value';
import { lengthOf, longAxes, textIn, vectorOf } from './vector';

export interface Container {
  readonly format: string;
  /** Whether arrays whose names say nothing may be taken for a study. */
  readonly trustShapes: boolean;
}

const MOST_NAMES_LISTED = 8;
/** What NumPy calls the arrays that were given no name. */
const NAMELESS = /^(arr_\d+)?$/;

/** Gives a null the names that lie beside it, so that it can be matched with another file's tests. */
function withNamesBeside(matrix: Matrix, field: Field): Matrix {
  const namesOfLength = (count: number): readonly string[] | undefined => {
    const names = namesAmong(siblingsOf(field, count).filter((sibling) => sibling !== field));
    return names ? vectorOf(names.value).cells.map(textIn) : undefined;
  };
  const rows = rowsOf(field.parent);
  if (rows) return { ...matrix, testsIn: 'rows', rowNames: namesOfLength(matrix.rows) ?? rows.names, columnNames: undefined };
  if (matrix.rows === matrix.columns || matrix.columns === 1) return matrix;
  return { ...matrix, rowNames: matrix.rowNames ?? namesOfLength(matrix.rows), columnNames: matrix.columnNames ?? namesOfLength(matrix.columns) };
}

/** Why a field is no use, where the user may have meant it to be read. */
function complaintAbout(field: Field): string | undefined {
  const { value } = field;
  const subject = field.path || 'it';
  if (value.kind === 'unreadable') return value.reason && `${subject} ${value.reason}`;
  const most = rankOf(field.name) > 1 ? 1 : 2;
  if (value.kind !== 'numbers' || longAxes(value.shape).length <= most) return undefined;
  return `${subject} has the shape ${value.shape.join(' × ')}. Reshape the observed values to a vector, and the null to permutations × tests.`;
}

/** Reading on without the observed values or the null would mistake something else for them. */
function refuseUnusable(fields: readonly Field[], file: string): void {
  const complaint = fields.map(complaintAbout).find(Boolean);
  if (complaint) throw new InputError(`${file}: ${complaint}`);
}

function halvesOf(nulls: Null, observed: Field | undefined, input: Input, format: string): Halves {
  const { field } = nulls;
  const tool = field.parent?.value.kind === 'list' ? field.parent.value.tool : undefined;
  const customary = describeNamedNull(field.name);
  const settings = settingsFor(observed ?? field, input.name);
  const guessed = [field, observed].flatMap((part) => (observed && part && !part.role && !NAMELESS.test(part.name) ? [part] : []))
    .filter((part) => ![input.options.nullName, input.options.observedName, ...customary?.observedNames ?? []].some((name) => name === part.path || name === part.name));
  const parts = observed && `${labelOf(observed)} as the observed values and ${labelOf(field)} as the null`;
  const skipped = (field.parent?.children ?? []).flatMap((child) => (child.role && complaintAbout(child)) ?? []);
  const matrix = matrixOf(field, nulls.shape, input.name);
  return {
    format: tool ? `${tool.format} in ${format}` : format,
    observed: observed && observedOf(observed, input),
    nulls: { ...(observed && !rowsOf(field.parent) ? matrix : withNamesBeside(matrix, field)), ...(tool && { testsIn: tool.testsIn }) },
    sharedNull: customary?.sharedNull,
    observedInNull: customary?.observedInNull ?? tool?.observedInNull,
    info: {
      ...tool?.info,
      implied: settings.implied,
      notes: [...(parts && !tool && !guessed.length ? [`Read ${parts}.`] : []), ...(customary ?? tool)?.info?.notes ?? [], ...skipped],
      warnings: [...settings.warnings ?? [], ...(guessed.length ? [`${input.name}: took ${parts}, going by their shapes alone.`] : [])],
    },
  };
}

function unrecognized(fields: readonly Field[], file: string): UnrecognizedError {
  const names = fields[0].children.map(labelOf);
  const held = names.length > 0 ? ` It holds ${names.slice(0, MOST_NAMES_LISTED).join(', ')}${names.length > MOST_NAMES_LISTED ? ', …' : '.'}` : '';
  return new UnrecognizedError(`${file} holds no test results: nothing in it is named like “observed”, “null” or “p_value”.${held}`);
}

/** Finds the study among the named arrays, lists and tables of any format. The surer a sign, the earlier it is tried. */
export function findContent(root: Value, input: Input, { format, trustShapes }: Container): Content {
  const fields = listFields(root);
  const search = new ArraySearch(fields, input);
  const grids = fields.flatMap((field) => gridOf(field) ?? []);
  const table = (promise: number): Content | undefined => {
    const grid = soleGrid(grids.filter((candidate) => promiseOf(candidate) === promise), input);
    return grid && { table: tableOf(grid, input, format) };
  };
  const paired = (nulls: Null | undefined): Content | undefined => {
    if (!nulls) return undefined;
    const observed = input.role === 'null' && !rowsOf(nulls.field.parent) && !search.hasNamedObserved(nulls) ? undefined : search.observedFor(nulls);
    if (!observed || !observed.role) refuseUnusable(fields.filter((field) => rankOf(field.name) > 1), input.name);
    return { halves: halvesOf(nulls, observed, input, format) };
  };
  const observedOnly = (field: Field | undefined): Content | undefined =>
    field && { halves: { format, observed: observedOf(field, input), info: settingsFor(field, input.name) } };
  const lone = (): Content | undefined => {
    const array = search.loneArray();
    if (array && input.role === 'observed' && lengthOf(array.field.value) !== undefined) return observedOnly(array.field);
    return array && { halves: halvesOf(array, undefined, input, format) };
  };
  const isBare = fields[0].children.length === 0;
  const mayGuess = trustShapes || input.role !== undefined;

  const named = input.role === 'observed' ? observedOnly(search.observedAlone()) : paired(search.namedNull()) ?? table(2);
  if (named) return named;
  refuseUnusable(fields.filter((field) => field.role === 'null' || field === fields[0]), input.name);
  const content = (input.role === 'observed' ? undefined : paired(search.nullByShape(mayGuess)))
    ?? table(1)
    ?? (input.role === 'null' || (!mayGuess && !fields.some((field) => field.role === 'observed')) ? undefined : observedOnly(search.observedAlone()))
    ?? (mayGuess ? table(0) : undefined)
    ?? (mayGuess || isBare ? lone() : undefined);
  if (content) return content;
  if (mayGuess) refuseUnusable(fields, input.name);
  throw unrecognized(fields, input.name);
}

import { commonest } from '../../decode/find-header';
import { loadRun } from '../../decode/stored-numbers';
import { type Cell, countOfShape, type Entry, type List, type Value } from '../../decode/tree/value';
import { isNumeric, isScalar, lengthOf, longAxes, vectorOf } from '../../decode/tree/vector';
import { InputError } from '../../errors';
import { rankOf, type Role, roleOf } from '../../vocabulary/roles';
import { type NamedChoice, previewCells, PREVIEWED_CELLS } from '../questions';

/** A value and where it sits in the file. */
export interface Field extends Entry {
  /** Such as `results.null`. It names the field in questions and in the user's answers. */
  readonly path: string;
  readonly role?: Role;
  readonly parent?: Field;
  readonly children: Field[];
}

export type Shape = readonly [rows: number, columns: number];

const MOST_DEPTH = 8;
/** A longer list is data, in which only entries with a telling name are looked at. */
const MOST_SEARCHED_ENTRIES = 1000;
/** Among more names than this, one such as `stat` is a test's. */
const MOST_ENTRIES_OF_A_STRUCTURE = 50;

export const rowsOf = (field: Field | undefined): List['rows'] =>
  field?.value.kind === 'list' ? field.value.rows : undefined;

const isStructure = ({ entries }: List): boolean =>
  entries.some(({ name }) => rankOf(name) >= (entries.length > MOST_ENTRIES_OF_A_STRUCTURE ? 3 : 2));

/** The one vector of an object that also holds summaries of it, as in `{ "mean": 0, "values": [...] }`. */
function unwrapped(entry: Entry): Entry {
  const { value } = entry;
  if (value.kind !== 'list' || value.rows || value.isObject || isStructure(value)) return entry;
  const arrays = value.entries.filter((inner) => !isScalar(inner.value));
  const isWrapper = arrays.length === 1 && /^(?:values?|data|samples|draws|dist(?:ribution)?)$/i.test(arrays[0].name);
  return isWrapper ? { ...entry, value: arrays[0].value } : entry;
}

/** The entries of a list that are the lines of a matrix: all of them, or a table's columns of numbers. */
export function linesOf(list: List): readonly Entry[] {
  const isAnnotation = ({ name, value }: Entry): boolean =>
    !isNumeric(value) || roleOf(name) === 'id' || /^(perm|permutation|X)?$/.test(name);
  return list.rows
    ? list.entries.filter((entry, column) => column > 1 || !isAnnotation(entry))
    : list.entries.map(unwrapped);
}

function shapeOfLines(list: List): Shape | undefined {
  const lines = linesOf(list);
  const lengths = lines.map(({ value }) => (value.kind === 'unreadable' ? 0 : (lengthOf(value) ?? -1)));
  const width = commonest(lengths.filter((length) => length > 0).reverse()) ?? 0;
  if (list.isObject || width === 0 || lengths.includes(-1) || isStructure(list)) return undefined;
  const present = lines.filter(({ value }) => value.kind !== 'unreadable');
  if (2 * present.filter(({ value }) => isNumeric(value)).length <= present.length) return undefined;
  return list.rows ? [width, lines.length] : [lines.length, width];
}

/** The size of a value that can be read as a matrix of numbers. A vector is one column. */
export function shapeOf(value: Value): Shape | undefined {
  if (value.kind === 'numbers') {
    const axes = longAxes(value.shape);
    if (value.logical || axes.length > 2) return undefined;
    return axes.length === 2 ? [value.shape[axes[0]], value.shape[axes[1]]] : [countOfShape(value.shape), 1];
  }
  const length = lengthOf(value);
  if (length !== undefined) return isNumeric(value) ? [length, 1] : undefined;
  return value.kind === 'list' ? shapeOfLines(value) : undefined;
}

/** Whether a list's entries are parts with a meaning of their own, rather than the cells or lines of one array. */
function hasParts({ role, parent }: Field, list: List): boolean {
  if (rowsOf(parent)) return false;
  if (role === 'null' || role === 'observed' || role === 'p') return !shapeOf(list) && lengthOf(list) === undefined;
  return (
    list.entries.some((entry) => entry.name) ||
    (!shapeOf(list) && !list.entries.every((entry) => isScalar(entry.value)))
  );
}

function describe(entry: Entry, path: string, parent: Field | undefined, depth: number): Field {
  const field: Field = { ...entry, path, parent, role: roleOf(entry.name), children: [] };
  const { value } = entry;
  if (value.kind !== 'list' || depth > MOST_DEPTH || !hasParts(field, value)) return field;
  const isLong = value.entries.length > MOST_SEARCHED_ENTRIES;
  value.entries.forEach((child, index) => {
    if (isLong && (!roleOf(child.name) || /\d$/.test(child.name))) return;
    const childPath = child.name ? `${path}${path && '.'}${child.name}` : `${path}[${index + 1}]`;
    field.children.push(describe(child, childPath, field, depth + 1));
  });
  return field;
}

const withDescendants = (field: Field): Field[] => [field, ...field.children.flatMap(withDescendants)];

/** Everything in a file that could be a part of a study, the file's own value first. */
export const listFields = (root: Value): Field[] =>
  withDescendants(describe({ name: '', value: root }, '', undefined, 0));

export const labelOf = (field: Field): string => field.path || 'the array';

/** Why a field is no use, where the user may have meant it to be read. */
export function complaintAbout(field: Field): string | undefined {
  const { value } = field;
  const label = labelOf(field);
  if (value.kind === 'unreadable') return value.reason && `${label} ${value.reason}`;
  const most = rankOf(field.name) > 1 ? 1 : 2;
  if (value.kind !== 'numbers' || longAxes(value.shape).length <= most) return undefined;
  return `${label} has the shape ${value.shape.join(' × ')}. Save a vector of observed values with a permutations × tests null, or a matrix of them with a matrix for each permutation.`;
}

/** Reading on without the observed values or the null would mistake something else for them. */
export function refuseUnusable(fields: readonly Field[], file: string): void {
  const complaint = fields.map(complaintAbout).find(Boolean);
  if (complaint) throw new InputError(`${file}: ${complaint}`);
}

function firstCells(value: Value): readonly Cell[] {
  if (value.kind === 'numbers') return [...loadRun(value.run, Math.min(PREVIEWED_CELLS, countOfShape(value.shape)))];
  if (value.kind !== 'list' || lengthOf(value) !== undefined) return vectorOf(value).cells.slice(0, PREVIEWED_CELLS);
  return value.entries.length > 0 ? firstCells(value.entries[0].value) : [];
}

export function describeField(field: Field): NamedChoice {
  const [rows, columns] = shapeOf(field.value) ?? [0, 0];
  return {
    name: labelOf(field),
    detail: columns === 1 ? `${rows} values` : `${rows} × ${columns}`,
    preview: previewCells(firstCells(field.value)),
  };
}

import type { Budget } from '../../limits';
import { rankOf, roleOf } from '../../vocabulary/roles';
import { RecordColumn } from './record-column';
import { addPlace, type Entry, type List, type Value } from './value';
import { lengthOf } from './vector';

const isRecord = (value: Value): value is List =>
  value.kind === 'list' && !value.rows && !value.isObject && !!value.entries.at(0)?.name;

/** The fields of these are read as the record's own. */
const WRAPPER = /^(results?|data|stats|statistics|test|output|meta(data)?|info)$/i;

const fieldsOf = (record: List): readonly Entry[] =>
  record.entries.some((field) => isRecord(field.value)) ? record.entries.flatMap(unwrap) : record.entries;

function unwrap(field: Entry): Entry[] {
  if (!isRecord(field.value) || (rankOf(field.name) > 0 && !WRAPPER.test(field.name))) return [field];
  return field.value.entries.map((inner) =>
    WRAPPER.test(field.name) ? inner : { ...inner, name: `${field.name}.${inner.name}` },
  );
}

interface Signs {
  /** The best rank among the observed values that are one number, and among those that are several. */
  scalarRank: number;
  vectorRank: number;
  hasP: boolean;
  hasNull: boolean;
  holdsTests: boolean;
}

function signsOf(record: List): Signs {
  const signs = { scalarRank: 0, vectorRank: 0, hasP: false, hasNull: false, holdsTests: false };
  for (const { name, value } of fieldsOf(record)) {
    const role = roleOf(name);
    const length = value.kind === 'unreadable' ? 0 : lengthOf(value);
    if (length === 1) signs.scalarRank = Math.max(signs.scalarRank, rankOf(name));
    else if (length !== 0) signs.vectorRank = Math.max(signs.vectorRank, rankOf(name));
    signs.hasP ||= role === 'p' && length === 1;
    signs.hasNull ||= role === 'null' && length !== undefined && length > 1;
    signs.holdsTests ||=
      (value.kind === 'list' && !!value.rows) ||
      (role === 'null' && length === undefined) ||
      (role === 'p' && Number(length) > 1);
  }
  return signs;
}

/** `test`: it has one test's observed value, p-value or null. `row`: it has no name, and nothing that spans several tests. */
function judge({ name, value }: Entry): 'test' | 'row' | undefined {
  if (!isRecord(value)) return undefined;
  const { scalarRank, vectorRank, hasP, hasNull, holdsTests } = signsOf(value);
  if (holdsTests || vectorRank > scalarRank) return undefined;
  if (hasNull) return 'test';
  // Under the key `observed`, the keys are names of tests, whatever they look like.
  if (roleOf(name) === 'observed' || roleOf(name) === 'null') return undefined;
  if (hasP || scalarRank > 1) return 'test';
  return name ? undefined : 'row';
}

/** Gathers a list's entries, and turns those that are records into the columns of one table, which takes far less memory. */
export class EntryCollector {
  private readonly rest: Entry[] = [];
  private readonly columns = new Map<string, RecordColumn>();
  private readonly names: string[] = [];
  private readonly places: number[] = [];
  /** Held back until the next record shows whether it is one of a series. */
  private first?: Entry;

  constructor(private readonly budget: Budget) {}

  add(entry: Entry): void {
    const verdict = judge(entry);
    if (!verdict) return void this.rest.push(entry);
    if (!this.first && this.names.length === 0) return void (this.first = entry);
    // A row before the first test is a heading, such as a line of settings in JSON Lines.
    if (this.first && verdict === 'test' && judge(this.first) === 'row') this.rest.push(this.first);
    else if (this.first) this.addRow(this.first);
    this.first = undefined;
    this.addRow(entry);
  }

  finish(): List {
    if (this.first?.name && (this.rest.length > 0 || WRAPPER.test(this.first.name))) this.rest.push(this.first);
    else if (this.first) this.addRow(this.first);
    if (this.names.length === 0) return { kind: 'list', entries: this.rest };
    const rows = {
      count: this.names.length,
      names: this.names.some(Boolean) ? this.names : undefined,
      places: this.places,
    };
    const entries = [...this.columns].map(([name, column]) => ({ name, value: column.close(rows.count) }));
    const table: List = { kind: 'list', rows, entries };
    return this.rest.length === 0 ? table : { kind: 'list', entries: [{ name: '', value: table }, ...this.rest] };
  }

  private addRow({ name, value, span }: Entry): void {
    for (const field of isRecord(value) ? fieldsOf(value) : [])
      this.columnNamed(field.name).set(this.names.length, field.value);
    this.names.push(name);
    addPlace(this.places, span);
  }

  private columnNamed(name: string): RecordColumn {
    let column = this.columns.get(name);
    if (!column) this.columns.set(name, (column = new RecordColumn(this.budget)));
    return column;
  }
}

/** Turns lists of records into tables, as the JSON parser does while it reads. */
export function gatherRecords(value: Value, budget: Budget): Value {
  if (value.kind !== 'list' || value.rows || value.isObject) return value;
  const collector = new EntryCollector(budget);
  for (const entry of value.entries) collector.add({ ...entry, value: gatherRecords(entry.value, budget) });
  return collector.finish();
}

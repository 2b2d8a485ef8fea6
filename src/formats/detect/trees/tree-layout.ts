import { GridTable } from '../../decode/grid-table';
import type { Input } from '../../decode/input';
import { gatherRecords } from '../../decode/tree/records';
import type { Tree } from '../../decode/tree/value';
import { UnrecognizedError } from '../../errors';
import { Budget } from '../../limits';
import { rankOf } from '../../vocabulary/roles';
import { type Parts, withRemarks } from '../parts';
import { refuseOwnExport } from '../questions';
import { tableParts } from '../tables/table-layout';
import { arrayParts } from './array-parts';
import { settingsFor, testsOfArray } from './array-tests';
import { type Field, labelOf, listFields, refuseUnusable } from './fields';
import { ArraySearch, type Null } from './find-arrays';
import { type FoundGrid, gridOf, rankGrid, soleGrid, withRowNames } from './find-table';
import { cellwiseNull, pairedParts } from './pairs';
import { toolOf, withToolObjects } from './r-objects';

const MOST_NAMES_LISTED = 8;

function unrecognized(fields: readonly Field[], file: string): UnrecognizedError {
  const empty = fields.find((field) => field.role === 'observed' || field.role === 'null');
  if (empty)
    return new UnrecognizedError(`${file} holds no test results: ${labelOf(empty)} is not an array of statistics.`);
  const names = fields[0].children.map(labelOf);
  const listed = names.slice(0, MOST_NAMES_LISTED).join(', ');
  const held = listed ? ` It holds ${listed}${names.length > MOST_NAMES_LISTED ? ', …' : '.'}` : '';
  return new UnrecognizedError(
    `${file} holds no test results: nothing in it is named like “observed”, “null” or “p_value”.${held}`,
  );
}

/** The ways in which a file can hold a study. In each order of trying them, the surer sign comes first. */
class Readings {
  private readonly search: ArraySearch;
  private readonly grids: FoundGrid[];

  constructor(
    private readonly fields: readonly Field[],
    private readonly input: Input,
    private readonly format: string,
  ) {
    this.search = new ArraySearch(fields, input);
    this.grids = fields.flatMap((field) => gridOf(field, input.options.pKind === undefined) ?? []);
    if (!input.role) for (const { header } of this.grids) refuseOwnExport(input.name, header);
  }

  /** `trustShapes`: whether arrays whose names say nothing may be taken for a study. */
  whole(trustShapes: boolean): Parts | undefined {
    const { search, fields, input } = this;
    const found =
      this.named() ??
      this.paired(search.nullByShape(trustShapes)) ??
      this.table(1) ??
      (input.options.pKind && this.table(0));
    if (found) return found;
    const observed =
      trustShapes || fields.some((field) => field.role === 'observed')
        ? this.observed(search.observedAlone())
        : undefined;
    if (trustShapes) return observed ?? this.table(0) ?? this.lone();
    return observed ?? (fields.length === 1 ? this.lone() : undefined);
  }

  nullPart(): Parts | undefined {
    const stacks = this.fields.flatMap((field) => cellwiseNull(field, this.input) ?? []);
    if (stacks.length === 1 && this.input.options.nullName === undefined) return { format: this.format, nulls: stacks };
    return this.named() ?? this.paired(this.search.nullByShape(true)) ?? this.table(0) ?? this.lone();
  }

  observedPart(): Parts | undefined {
    const { search, input } = this;
    const found = this.chosenTable() ?? this.observed(search.observedAlone()) ?? this.table(2) ?? this.table(1);
    return (
      found ??
      (input.pairedWith?.isCellwise ? this.lone() : undefined) ??
      this.table(0) ??
      this.observed(search.loneVector())
    );
  }

  /** A study that names give away. */
  private named(): Parts | undefined {
    const { fields, input } = this;
    const found =
      this.chosenTable() ??
      pairedParts(fields, input, this.format) ??
      this.paired(this.search.namedNull()) ??
      this.table(2);
    if (!found)
      refuseUnusable(
        fields.filter((field) => field.role === 'null' || !field.parent),
        input.name,
      );
    return found;
  }

  private paired(nulls: Null | undefined): Parts | undefined {
    if (!nulls) return undefined;
    const { input, search } = this;
    const observed = input.role === 'null' ? search.savedWith(nulls) : search.observedFor(nulls);
    if (!observed?.role && !input.role)
      refuseUnusable(
        this.fields.filter((field) => rankOf(field.name) > 0),
        input.name,
      );
    return arrayParts(nulls, observed, input, this.format);
  }

  private observed(field: Field | undefined): Parts | undefined {
    return (
      field && {
        format: this.format,
        tests: testsOfArray(field, this.input),
        nulls: [],
        info: settingsFor(field, this.input.name),
      }
    );
  }

  private lone(): Parts | undefined {
    const array = this.search.loneArray();
    return array && arrayParts(array, undefined, this.input, this.format);
  }

  private table(promise: number): Parts | undefined {
    return this.asTable(
      soleGrid(
        this.grids.filter((grid) => rankGrid(grid) === promise),
        this.input.name,
      ),
    );
  }

  private chosenTable(): Parts | undefined {
    return this.asTable(this.grids.find((grid) => grid.name === this.input.options.sheet && !this.fields.some(toolOf)));
  }

  private asTable(grid: FoundGrid | undefined): Parts | undefined {
    return grid && tableParts(new GridTable(this.input.name, this.format, withRowNames(grid)), this.input);
  }
}

/** Finds the study, or the part of one that `input.role` asks for, among the named arrays, lists and tables of any format. */
export function treeParts({ root, format, isText, warnings }: Tree, input: Input): Parts {
  const budget = new Budget(input.name);
  // The JSON parser gathers records while it reads.
  const fields = listFields(isText ? root : gatherRecords(withToolObjects(root, input, budget), budget));
  const readings = new Readings(fields, input, format);
  // Most JSON is no test result, so its shapes prove nothing. A binary file is only ever opened on purpose.
  const parts =
    input.role === 'observed'
      ? readings.observedPart()
      : input.role === 'null'
        ? readings.nullPart()
        : readings.whole(!isText);
  if (parts) return withRemarks(parts, { warnings });
  if (!isText) refuseUnusable(fields, input.name);
  throw unrecognized(fields, input.name);
}

import { UnrecognizedError } from '../errors';
import type { Content, Input } from '../layouts/reader';
import { type Field, labelOf, listFields } from './fields';
import { ArraySearch, type Null } from './find-arrays';
import { type Grid, gridOf, promiseOf, soleGrid, tableOf } from './find-table';
import { halvesOf } from './halves';
import { observedOf, settingsFor } from './observed';
import { rankOf } from './roles';
import { refuseUnusable } from './unusable';
import type { Value } from './value';

export interface Container {
  readonly format: string;
  /** Whether arrays whose names say nothing may be taken for a study. */
  readonly trustShapes: boolean;
}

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
  private readonly grids: Grid[];

  constructor(
    private readonly fields: readonly Field[],
    private readonly input: Input,
    private readonly format: string,
  ) {
    this.search = new ArraySearch(fields, input);
    this.grids = fields.flatMap((field) => gridOf(field) ?? []);
  }

  /** A study that names give away. */
  named(): Content | undefined {
    const found = this.chosenTable() ?? this.paired(this.search.namedNull()) ?? this.table(2);
    if (!found)
      refuseUnusable(
        this.fields.filter((field) => field.role === 'null' || !field.parent),
        this.input.name,
      );
    return found;
  }

  whole(trustShapes: boolean): Content | undefined {
    const { search, fields } = this;
    const found = this.named() ?? this.paired(search.nullByShape(trustShapes)) ?? this.table(1);
    if (found) return found;
    const observed =
      trustShapes || fields.some((field) => field.role === 'observed')
        ? this.observed(search.observedAlone())
        : undefined;
    if (trustShapes) return observed ?? this.table(0) ?? this.lone();
    return observed ?? (fields.length === 1 ? this.lone() : undefined);
  }

  nullHalf(): Content | undefined {
    return this.named() ?? this.paired(this.search.nullByShape(true)) ?? this.table(0) ?? this.lone();
  }

  observedHalf(): Content | undefined {
    const { search } = this;
    return (
      this.chosenTable() ??
      this.observed(search.observedAlone()) ??
      this.table(2) ??
      this.table(1) ??
      this.table(0) ??
      this.observed(search.loneVector())
    );
  }

  private paired(nulls: Null | undefined): Content | undefined {
    if (!nulls) return undefined;
    const { input, search } = this;
    const observed = input.role === 'null' ? search.savedWith(nulls) : search.observedFor(nulls);
    if (!observed?.role && !input.role)
      refuseUnusable(
        this.fields.filter((field) => rankOf(field.name) > 0),
        input.name,
      );
    return { halves: halvesOf(nulls, observed, input, this.format) };
  }

  private observed(field: Field | undefined): Content | undefined {
    return (
      field && {
        halves: {
          format: this.format,
          observed: observedOf(field, this.input),
          info: settingsFor(field, this.input.name),
        },
      }
    );
  }

  private lone(): Content | undefined {
    const array = this.search.loneArray();
    return array && { halves: halvesOf(array, undefined, this.input, this.format) };
  }

  private table(promise: number): Content | undefined {
    return this.asTable(
      soleGrid(
        this.grids.filter((grid) => promiseOf(grid) === promise),
        this.input.name,
      ),
    );
  }

  private chosenTable(): Content | undefined {
    return this.asTable(this.grids.find((grid) => grid.name === this.input.options.sheet));
  }

  private asTable(grid: Grid | undefined): Content | undefined {
    return grid && { table: tableOf(grid, this.input, this.format) };
  }
}

/** Finds the study, or the half of one that `input.role` asks for, among the named arrays, lists and tables of any format. */
export function findContent(root: Value, input: Input, { format, trustShapes }: Container): Content {
  const fields = listFields(root);
  const readings = new Readings(fields, input, format);
  const content =
    input.role === 'observed'
      ? readings.observedHalf()
      : input.role === 'null'
        ? readings.nullHalf()
        : readings.whole(trustShapes);
  if (content) return content;
  if (trustShapes) refuseUnusable(fields, input.name);
  throw unrecognized(fields, input.name);
}

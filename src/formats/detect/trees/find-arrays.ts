import type { Input } from '../../decode/input';
import { isScalar, lengthOf } from '../../decode/tree/vector';
import { InputError } from '../../errors';
import { isBookkeeping, SHORTEST_UNNAMED_NULL, splitName } from '../../vocabulary/names';
import { rankOf } from '../../vocabulary/roles';
import { sole } from '../questions';
import { describeField, type Field, labelOf, rowsOf, type Shape, shapeOf } from './fields';
import { isTabular } from './find-table';
import { describeNamedNull } from './named-nulls';

export interface Null {
  readonly field: Field;
  readonly shape: Shape;
}

const withShape = (field: Field): Null[] => {
  const shape = shapeOf(field.value);
  return shape && shape[0] * shape[1] > 0 ? [{ field, shape }] : [];
};

const isVector = (field: Field): boolean => lengthOf(field.value) !== undefined;
const isPlainArray = (field: Field): boolean => !field.role && !isScalar(field.value) && !isBookkeeping(field.name);
const fits = (field: Field, { shape }: Null): boolean => shape[1] === 1 || shape.includes(lengthOf(field.value) ?? -1);

/** The field that the user named. A name that is not here may be meant for a table, or for the other file of a pair. */
function namedByUser(fields: readonly Field[], name: string | undefined): Field[] {
  const exact = fields.filter((field) => labelOf(field) === name);
  return exact.length > 0 ? exact : fields.filter((field) => field.name === name);
}

/** How many steps up from a null its observed values lie. A table's columns count as lying beside the table. */
function distance(observed: Field, nulls: Field): number {
  let steps = 0;
  for (let scope = nulls.parent; scope; scope = scope.parent, steps += 2) {
    if (observed.parent === scope) return steps;
    if (observed.parent?.parent === scope) return steps + (rowsOf(observed.parent) ? 0 : 1);
  }
  return steps;
}

function best<T>(items: readonly T[], score: (item: T) => number): T[] {
  const scores = items.map(score);
  const most = scores.reduce((a, b) => Math.max(a, b), -Infinity);
  return items.filter((_, index) => scores[index] === most);
}

const preferring = <T>(items: readonly T[], test: (item: T) => boolean): T[] =>
  best(items, (item) => Number(test(item)));

/** Finds the null and the observed values among a file's fields. */
export class ArraySearch {
  private readonly vectors: Field[];

  constructor(
    private readonly fields: readonly Field[],
    private readonly input: Input,
  ) {
    this.vectors = fields.filter((field) => isVector(field) && withShape(field).length > 0);
  }

  /** A null that the user or its own name points to. A plain column of a table is left to the table's layout. */
  namedNull(): Null | undefined {
    const isColumn = (field: Field): boolean => isVector(field) && !!field.parent && isTabular(field.parent);
    const chosen = namedByUser(this.fields, this.input.options.nullName)
      .filter((field) => !isColumn(field))
      .flatMap(withShape);
    if (chosen.length > 0) return this.soleNull(chosen);
    const named = this.fields
      .filter((field) => field.role === 'null' && !isScalar(field.value) && !isColumn(field))
      .flatMap(withShape);
    return this.soleUnchosen(
      preferring(named, (nulls) => this.namedObserved(nulls).some((field) => fits(field, nulls))),
    );
  }

  /** A matrix with a vector that fits it, or a long vector with a scalar. Without `trustShapes`, the observed values must be named. */
  nullByShape(trustShapes: boolean): Null | undefined {
    const arrays = this.fields
      .filter(
        (field) =>
          (!field.role || field.role === 'score' || !isVector(field)) &&
          field.role !== 'p' &&
          !isBookkeeping(field.name),
      )
      .filter(
        (field) =>
          field.parent && !(isVector(field) && isTabular(field.parent)) && !field.children.some((child) => child.role),
      )
      .flatMap(withShape);
    const isOwnNull = (field: Field, { shape: [rows, columns] }: Null): boolean =>
      (lengthOf(field.value) === columns && rows >= SHORTEST_UNNAMED_NULL) ||
      (lengthOf(field.value) === rows && columns >= SHORTEST_UNNAMED_NULL);
    const paired = arrays.filter((nulls) => {
      const named = this.namedObserved(nulls).filter((field) => trustShapes || rankOf(field.name) > 1);
      return (named.length > 0 || !trustShapes ? named : this.unnamedObserved(nulls)).some((field) =>
        isOwnNull(field, nulls),
      );
    });
    return this.soleUnchosen(preferring(paired, ({ shape }) => shape[1] > 1));
  }

  observedFor(nulls: Null): Field | undefined {
    const named = this.namedObserved(nulls);
    const {
      options: { observedName },
      name,
    } = this.input;
    if (observedName !== undefined && namedByUser(named, observedName).length === 0) {
      throw new InputError(`${name} has no vector of numbers named “${observedName}”.`);
    }
    return this.soleObserved(named.length > 0 ? named : this.unnamedObserved(nulls), nulls);
  }

  /** In a file that supplies only the null: the observed values that were saved with it, whose names are its own. */
  savedWith(nulls: Null): Field | undefined {
    return this.namedObserved(nulls).find((field) => fits(field, nulls));
  }

  /** The observed values of a file whose null is elsewhere. */
  observedAlone(): Field | undefined {
    const chosen = namedByUser(this.vectors, this.input.options.observedName);
    if (this.input.options.observedName !== undefined) return this.soleObserved(chosen);
    const named = this.vectors.filter((field) => rankOf(field.name) > 0);
    return this.soleObserved(best(named, (field) => rankOf(field.name)));
  }

  /** The one array of a file in which no name says anything. */
  loneArray(): Null | undefined {
    const arrays = this.fields.filter((field) => isPlainArray(field) && field.children.length === 0).flatMap(withShape);
    return this.soleUnchosen(preferring(arrays, ({ shape }) => shape[1] > 1));
  }

  loneVector(): Field | undefined {
    const vectors = this.vectors.filter(
      (field) => !field.role && !isBookkeeping(field.name) && !(field.parent && isVector(field.parent)),
    );
    return this.soleObserved(preferring(vectors, (field) => !isScalar(field.value)));
  }

  private beside(nulls: Null): Field[] {
    return this.vectors.filter((field) => field !== nulls.field && field.parent !== nulls.field);
  }

  private namedObserved(nulls: Null): Field[] {
    const vectors = this.beside(nulls);
    const chosen = namedByUser(vectors, this.input.options.observedName);
    if (chosen.length > 0) return chosen;
    const customary = describeNamedNull(nulls.field.name)?.observedNames ?? [];
    // nilearn's h0_max_tfce must never meet its t.
    const named =
      customary.length === 1
        ? vectors.filter((field) => field.role !== 'score' || field.name === customary[0])
        : vectors;
    const rank = (field: Field): number =>
      customary.includes(field.name) ? 10 - customary.indexOf(field.name) : rankOf(field.name);
    const nearest = best(
      named.filter((field) => rank(field) > 0),
      (field) => -distance(field, nulls.field),
    );
    const stem = splitName(nulls.field.name)?.stem;
    const fitting = preferring(nearest, (field) => fits(field, nulls));
    return best(
      preferring(fitting, (field) => !!stem && splitName(field.name)?.stem === stem),
      rank,
    );
  }

  private unnamedObserved(nulls: Null): Field[] {
    // A lone number elsewhere in the file is far more likely a setting than a statistic.
    const isSetting = (field: Field): boolean =>
      isScalar(field.value) && (field.parent !== nulls.field.parent || /^(n|num)/i.test(field.name));
    return this.beside(nulls).filter(
      (field) => !field.role && !isBookkeeping(field.name) && !isSetting(field) && fits(field, nulls),
    );
  }

  /** Another array must never stand in for the one that the user named. */
  private soleUnchosen(candidates: readonly Null[]): Null | undefined {
    const {
      options: { nullName },
      name,
    } = this.input;
    if (candidates.length > 0 && nullName !== undefined)
      throw new InputError(`${name} has no array of numbers named “${nullName}”.`);
    return this.soleNull(candidates);
  }

  private soleNull(candidates: readonly Null[]): Null | undefined {
    return sole(
      candidates,
      ({ field }) => describeField(field),
      this.input.name,
      'nullName',
      'Which array holds the permuted statistics?',
    );
  }

  private soleObserved(candidates: readonly Field[], nulls?: Null): Field | undefined {
    const chosen = nulls && describeField(nulls.field);
    const prompt = `${chosen ? `The null is ${chosen.name} (${chosen.detail}). ` : ''}Which array holds the observed statistics?`;
    return sole(candidates, describeField, this.input.name, 'observedName', prompt);
  }
}

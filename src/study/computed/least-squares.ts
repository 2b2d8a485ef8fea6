import { innerProduct, sumOf, sumOfSquares } from '../../engine/computed/arithmetic';
import type { Term } from '../../engine/computed/statistic';
import { columnsOfTerm } from '../../engine/computed/terms';

/** A column of which the earlier ones leave less than this share adds nothing. */
const LEAST_PIVOT = 1e-9;

const MOST_PATTERNS = 200;

/** A linear model's fit to one response. */
export interface TermFit {
  /** The root of the last term's mean square, signed if the term is one column. */
  readonly effect: number;
  readonly residual: number;
  readonly freedom: number;
}

/** The centred products of columns over one set of samples, each worked out once. */
class Products {
  private readonly places = new Map<Float64Array, number>();
  private readonly columns: Float64Array[] = [];
  private readonly known: number[][] = [];

  constructor(readonly samples: readonly number[]) {}

  placeOf(column: Float64Array): number {
    const place = this.places.get(column);
    if (place !== undefined) return place;
    const { samples } = this;
    const values = new Float64Array(samples.length);
    // A large offset goes first, or the sum would lose the digits that matter.
    for (let at = 0; at < values.length; at++) values[at] = column[samples[at]] - column[samples[0]];
    const centre = sumOf(values) / values.length;
    for (let at = 0; at < values.length; at++) values[at] -= centre;
    this.places.set(column, this.columns.length);
    this.known.push(new Array<number>(this.columns.length + 1).fill(NaN));
    return this.columns.push(values) - 1;
  }

  of(a: number, b: number): number {
    const row = this.known[a > b ? a : b];
    const at = a > b ? b : a;
    if (Number.isNaN(row[at])) row[at] = innerProduct(this.columns[a], this.columns[b]);
    return row[at];
  }
}

/** Cholesky's factor of a model's columns, without those that add nothing. */
class Factor {
  private readonly places: number[] = [];
  private readonly rows: Float64Array[] = [];
  private readonly beforeLast: number;

  constructor(
    private readonly products: Products,
    terms: readonly (readonly Float64Array[])[],
  ) {
    for (const column of terms.slice(0, -1).flat()) this.add(column);
    this.beforeLast = this.rows.length;
    for (const column of terms[terms.length - 1]) this.add(column);
  }

  fit(response: Float64Array): TermFit | undefined {
    const { rows, beforeLast, products } = this;
    const parts = this.project(products.placeOf(response));
    const [residual, tested] = [parts[rows.length], parts.subarray(beforeLast, rows.length)];
    const effect = tested.length === 1 ? tested[0] : Math.sqrt(sumOfSquares(tested) / tested.length);
    const freedom = products.samples.length - 1 - rows.length;
    return tested.length > 0 && freedom > 0 && residual > 0 ? { effect, residual, freedom } : undefined;
  }

  private add(column: Float64Array): void {
    const place = this.products.placeOf(column);
    const row = this.project(place);
    const left = row[this.rows.length];
    if (!(left > LEAST_PIVOT * this.products.of(place, place))) return;
    row[this.rows.length] = Math.sqrt(left);
    this.rows.push(row);
    this.places.push(place);
  }

  /** A column's coordinates along those so far, and then the squares that they leave. */
  private project(place: number): Float64Array {
    const { rows, places, products } = this;
    const parts = new Float64Array(rows.length + 1);
    let left = products.of(place, place);
    for (let at = 0; at < rows.length; at++) {
      const row = rows[at];
      let part = products.of(place, places[at]);
      for (let earlier = 0; earlier < at; earlier++) part -= row[earlier] * parts[earlier];
      parts[at] = part / row[at];
      left -= parts[at] * parts[at];
    }
    parts[rows.length] = left;
    return parts;
  }
}

/** Fits thousands of models over the same columns, at a cost that does not grow with the samples. NaN leaves a sample out. */
export class ModelFitter {
  private readonly columns = new Map<Term, Float64Array[]>();
  private readonly gaps = new Map<Float64Array, number[]>();
  private readonly products = new Map<string, Products>();

  constructor(private readonly blocks: Float64Array) {}

  /** Of the last term, after the others. */
  fit(terms: readonly Term[], responses: readonly Float64Array[]): (TermFit | undefined)[] {
    const columns = terms.map((term) => this.columnsOf(term));
    const gaps = [this.blocks, ...terms.map(({ values }) => values)].flatMap((values) => this.gapsIn(values));
    let shared: Factor | undefined;
    return responses.map((response) => {
      const own = this.gapsIn(response);
      const factor =
        own.length > 0
          ? new Factor(this.without([...gaps, ...own]), columns)
          : (shared ??= new Factor(this.without(gaps), columns));
      return factor.fit(response);
    });
  }

  private columnsOf(term: Term): Float64Array[] {
    const columns =
      this.columns.get(term) ??
      columnsOfTerm(term.kind === 'groups' ? { ...term, values: term.values.map((group) => group || 0) } : term);
    this.columns.set(term, columns);
    return columns;
  }

  private gapsIn(values: Float64Array): number[] {
    const gaps = this.gaps.get(values) ?? [...values.keys()].filter((sample) => Number.isNaN(values[sample]));
    this.gaps.set(values, gaps);
    return gaps;
  }

  private without(gaps: readonly number[]): Products {
    const missing = new Set(Int32Array.from(gaps).sort());
    const key = [...missing].join();
    const products =
      this.products.get(key) ?? new Products([...this.blocks.keys()].filter((sample) => !missing.has(sample)));
    // Each pattern of missing values keeps its own columns, so a search must not collect them without end.
    if (this.products.size > MOST_PATTERNS) this.products.clear();
    this.products.set(key, products);
    return products;
  }
}

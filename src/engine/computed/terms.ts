import { deviationsOf, exactly, isConstant, type Measured } from './arithmetic';
import type { Term, TestFault, TestModel } from './statistic';

/** The values, numbered from 0 as they first appear. */
export function codesOf(values: Float64Array | Int32Array): { readonly codes: Int32Array; readonly count: number } {
  const codes = new Int32Array(values.length);
  const seen = new Map<number, number>();
  for (let at = 0, code = 0; at < values.length; at++) {
    if (at === 0 || values[at] !== values[at - 1]) {
      code = seen.get(values[at]) ?? seen.size;
      if (code === seen.size) seen.set(values[at], code);
    }
    codes[at] = code;
  }
  return { codes, count: seen.size };
}

/** Samples are of one class when they are equal in every term. */
export function classesOf(terms: readonly Term[]): Int32Array {
  let { codes } = codesOf(terms[0].values);
  for (const { values } of terms.slice(1)) {
    const next = codesOf(values);
    const pairs = new Float64Array(codes.length);
    for (let at = 0; at < codes.length; at++) pairs[at] = codes[at] * next.count + next.codes[at];
    codes = codesOf(pairs).codes;
  }
  return codes;
}

/** A column of 0 and 1 for each group that has a sample, in the order of their numbers. */
export function indicatorsOf(groups: Float64Array): Float64Array[] {
  const columns: Float64Array[] = [];
  for (let at = 0; at < groups.length; at++) (columns[groups[at]] ??= new Float64Array(groups.length))[at] = 1;
  return columns.filter(Boolean);
}

/** A term's columns in a model with an intercept. The first group is the reference, as in R. */
export const columnsOfTerm = ({ kind, values }: Term): Float64Array[] =>
  kind === 'groups' ? indicatorsOf(values).slice(1) : [values];

/** A column up to a shift and a scale: 0 and 1 if it has two values, so that a sum under it is one group's, and else centred. */
export function asWeights(column: Float64Array): Measured {
  let other = column[0];
  for (let at = 1; at < column.length; at++) {
    if (other === column[0]) other = column[at];
    else if (column[at] !== other && column[at] !== column[0]) return deviationsOf(column);
  }
  const higher = Math.max(other, column[0]);
  const indicator = new Float64Array(column.length);
  for (let at = 0; at < column.length; at++) indicator[at] = column[at] === higher ? 1 : 0;
  return exactly(indicator);
}

/** No permutation within the blocks changes such a term. */
export function isFixedByBlocks({ values }: Term, blocks: Int32Array): boolean {
  const inBlock = new Map<number, number>();
  for (let at = 0; at < values.length; at++) {
    const value = inBlock.get(blocks[at]);
    if (value === undefined) inBlock.set(blocks[at], values[at]);
    else if (value !== values[at]) return false;
  }
  return true;
}

/** What rules out any test of a response against terms. */
export function faultOfTerms(response: Float64Array, { tested, blocks }: TestModel): TestFault | undefined {
  if (blocks.length < 2) return 'too-few-values';
  if (tested.every(({ values }) => isConstant(values))) return 'one-group';
  return isConstant(response) ? 'constant' : undefined;
}

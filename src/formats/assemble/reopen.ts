import type { TestReader } from '../dataset';
import {
  type DenseRecipe,
  denseSlices,
  type RaggedRecipe,
  raggedSlices,
  type RecordsRecipe,
  type Slices,
  slicesOfRecords,
} from '../decode/matrix';
import { reopenStored, type StoredRecipe } from '../decode/stored-slices';
import { bookmarkedSlices, type ColumnsRecipe } from '../decode/text/column-slices';
import { reopenRows } from '../decode/text/row';
import { rowReader, type RowsRecipe } from '../decode/text/row-reader';
import { type ListedRecipe, listedRecords } from '../detect/parts';
import type { FileSet } from '../io/file-set';
import { extendedReader, type ExtendedRecipe } from './batches/extended-reader';
import { spooledSlices, type SpoolRecipe } from './batches/null-spool';
import { pairedReader, type PairedRecipe } from './paired-reader';

type AnyRecipe =
  | RowsRecipe
  | ListedRecipe
  | PairedRecipe
  | ColumnsRecipe
  | RecordsRecipe
  | DenseRecipe
  | RaggedRecipe
  | StoredRecipe
  | SpoolRecipe
  | ExtendedRecipe;

/** Recipes come only from our own readers, so their kind vouches for the rest. */
const is = <Kind extends AnyRecipe['kind']>(
  recipe: unknown,
  kind: Kind,
): recipe is Extract<AnyRecipe, { kind: Kind }> =>
  typeof recipe === 'object' && recipe !== null && 'kind' in recipe && recipe.kind === kind;

function reopenSlices(recipe: unknown, files: FileSet): Slices {
  if (is(recipe, 'columns')) return bookmarkedSlices(reopenRows(recipe.rows, files), recipe.plan, recipe.bookmarks);
  if (is(recipe, 'nulls-of')) return slicesOfRecords(reopen(recipe.records, files), 1);
  if (is(recipe, 'dense')) return denseSlices(recipe);
  if (is(recipe, 'ragged')) return raggedSlices(recipe);
  if (is(recipe, 'stored')) return reopenStored(recipe, files);
  if (is(recipe, 'spool')) return spooledSlices(recipe, files);
  throw new Error('Unknown recipe for slices.');
}

/** Builds a dataset's reader again in another thread, without indexing the file a second time. */
export function reopen(recipe: unknown, files: FileSet): TestReader {
  if (is(recipe, 'rows')) return rowReader(reopenRows(recipe.rows, files), recipe.plan);
  if (is(recipe, 'listed')) return listedRecords(recipe);
  if (is(recipe, 'extended'))
    return extendedReader(reopen(recipe.records, files), reopenSlices(recipe.more, files), recipe);
  if (!is(recipe, 'paired')) throw new Error('Unknown recipe for tests.');
  const sources = recipe.sources.map((source) => ({
    ...source,
    slices: source.slices && reopenSlices(source.slices, files),
  }));
  return pairedReader(reopen(recipe.records, files), sources, recipe.supplied);
}

import { reopenStored, type StoredRecipe } from './binary/stored-lanes';
import type { TestReader } from './dataset';
import type { FileSet } from './file-set';
import { denseLanes, type DenseRecipe, raggedLanes, type RaggedRecipe } from './layouts/dense-matrix';
import type { Lanes } from './layouts/halves';
import { type PairedRecipe, pairedReader } from './layouts/paired-reader';
import { bookmarkedLanes, type ColumnsRecipe } from './text/column-lanes';
import { reopenRows } from './text/row';
import { rowReader, type RowsRecipe } from './text/row-reader';
import { lanesOfTests, type TestsRecipe } from './text/table-matrix';

type AnyRecipe = RowsRecipe | PairedRecipe | ColumnsRecipe | TestsRecipe | DenseRecipe | RaggedRecipe | StoredRecipe;

/** Recipes come only from our own readers, so their kind vouches for the rest. */
const is = <Kind extends AnyRecipe['kind']>(
  recipe: unknown,
  kind: Kind,
): recipe is Extract<AnyRecipe, { kind: Kind }> =>
  typeof recipe === 'object' && recipe !== null && 'kind' in recipe && recipe.kind === kind;

function reopenLanes(recipe: unknown, files: FileSet): Lanes {
  if (is(recipe, 'columns')) return bookmarkedLanes(reopenRows(recipe.rows, files), recipe.plan, recipe.bookmarks);
  if (is(recipe, 'nulls-of')) return lanesOfTests(reopen(recipe.tests, files), 1);
  if (is(recipe, 'dense')) return denseLanes(recipe);
  if (is(recipe, 'ragged')) return raggedLanes(recipe);
  if (is(recipe, 'stored')) return reopenStored(recipe, files);
  throw new Error('Unknown recipe for lanes.');
}

/** Builds a dataset's reader again in another thread, without indexing the file a second time. */
export function reopen(recipe: unknown, files: FileSet): TestReader {
  if (is(recipe, 'rows')) return rowReader(reopenRows(recipe.rows, files), recipe.plan);
  if (is(recipe, 'paired')) {
    return pairedReader(
      recipe.pairing,
      reopenLanes(recipe.lanes, files),
      recipe.records && reopen(recipe.records, files),
    );
  }
  throw new Error('Unknown recipe for tests.');
}

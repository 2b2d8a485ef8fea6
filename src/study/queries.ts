import { detailQueries } from './detail/queries';
import { editorQueries } from './editor-queries';
import { overviewQueries } from './overview/queries';
import type { Analysis } from './types';

/** What the editor can ask a study's worker. Each takes the analysis first, and takes and returns cloneable data. */
export const QUERIES = { ...editorQueries, ...detailQueries, ...overviewQueries };

type Queries = typeof QUERIES;
export type QueryName = keyof Queries;
export type QueryArguments<Name extends QueryName> = Queries[Name] extends (
  analysis: Analysis,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;
export type QueryResult<Name extends QueryName> = Awaited<ReturnType<Queries[Name]>>;

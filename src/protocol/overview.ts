import * as v from 'valibot';
import { commandsIn } from '../commands';
import { COLUMN_KEYS } from '../present/overview/columns';
import { FILTER_NAMES } from '../present/overview/filters';
import type { RowPage } from '../present/overview/row-pages';
import type { ScatterPlot } from '../present/overview/scatter-plot';
import type { StudyHead } from '../present/overview/study-head';
import type { StudySummary } from '../present/summary/summary';
import type { Failure } from '../study/failure';
import type { Protocol } from './base';

export const LONGEST_SEARCH = 500;
const MOST_ROWS_A_PAGE = 1000;

const COUNT = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const INDICES = v.pipe(v.array(COUNT), v.readonly());
const VIEW = v.object({
  sort: v.picklist([...COLUMN_KEYS, 'file']),
  descending: v.boolean(),
  search: v.pipe(v.string(), v.maxLength(LONGEST_SEARCH)),
  filters: v.pipe(v.array(v.picklist(FILTER_NAMES)), v.maxLength(FILTER_NAMES.length), v.readonly()),
});
const RANGE = v.object({ view: VIEW, from: COUNT, to: COUNT });
const CHOSEN = v.object({ view: VIEW, indices: INDICES });
const NOTHING = v.undefined();
const COMMAND = v.picklist(commandsIn('overview'));

export const OVERVIEW_REQUESTS = {
  /** Takes the selection that the page remembers from before a reload. */
  start: INDICES,
  head: NOTHING,
  plots: CHOSEN,
  moments: CHOSEN,
  rows: v.pipe(
    RANGE,
    v.check(({ from, to }) => to - from <= MOST_ROWS_A_PAGE, 'Too many rows.'),
  ),
  indices: RANGE,
  position: v.object({ view: VIEW, index: COUNT }),
  select: INDICES,
  copy: CHOSEN,
  runOnFile: COMMAND,
  /** Takes a step's label. Its command and argument are the host's own. */
  runStep: v.string(),
  runOnTests: v.object({ command: COMMAND, indices: v.pipe(v.array(COUNT), v.minLength(1)) }),
};

export type OverviewStatus = { readonly file: string } & (
  | { readonly kind: 'reading' | 'cancelled' }
  | { readonly kind: 'failed'; readonly failure: Failure }
  | {
      readonly kind: 'ready';
      readonly phase: StudySummary['phase'];
      readonly progress: number;
      readonly isComputing?: boolean;
      readonly isPaused?: boolean;
    }
);

export interface OverviewProtocol extends Protocol {
  readonly requests: typeof OVERVIEW_REQUESTS;
  /** Undefined means that the results were outdated before the answer came; a status event follows. */
  readonly replies: {
    readonly start: { readonly status: OverviewStatus; readonly selection: readonly number[] };
    readonly head: StudyHead | undefined;
    readonly plots: readonly ScatterPlot[] | undefined;
    readonly moments: readonly ScatterPlot[] | undefined;
    readonly rows: RowPage | undefined;
    readonly indices: readonly number[] | undefined;
    readonly position: number | undefined;
    readonly select: void;
    readonly copy: void;
    readonly runOnFile: void;
    readonly runStep: void;
    readonly runOnTests: void;
  };
  readonly event:
    | { readonly kind: 'status'; readonly status: OverviewStatus }
    | { readonly kind: 'selection'; readonly indices: readonly number[] };
}

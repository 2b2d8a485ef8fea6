import * as v from 'valibot';
import type { Failure } from '../study/failure';
import { FILTER_NAMES } from '../study/overview/filters';
import type { RowPage } from '../study/overview/queries';
import type { ScatterPlot } from '../study/overview/scatter-plot';
import type { StudyHead } from '../study/overview/study-head';
import { COLUMN_KEYS } from '../study/overview/test-row';
import type { StudySummary } from '../study/types';
import type { Protocol } from './base';

/** The commands, after `permlens.`, that the overview may run on its file. `calibrate` stands for a change of settings. */
const FILE_COMMANDS = [
  'export',
  'exportFragile',
  'copyMethods',
  'copyCommandLine',
  'changeSettings',
  'setGroupSizes',
  'calibrate',
  'attachNull',
  'computeAll',
  'locate',
  'setFamilySize',
  'answerQuestion',
  'copySnippet',
  'reanalyze',
  'cancel',
  'showLog',
] as const;
const TEST_COMMANDS = ['showTest', 'refit', 'changeTestSettings', 'reset'] as const;
export type FileCommand = (typeof FILE_COMMANDS)[number];
export type TestCommand = (typeof TEST_COMMANDS)[number];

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
  runOnFile: v.picklist(FILE_COMMANDS),
  runOnTests: v.object({ command: v.picklist(TEST_COMMANDS), indices: v.pipe(v.array(COUNT), v.minLength(1)) }),
};

export type OverviewStatus = { readonly file: string } & (
  | { readonly kind: 'reading' | 'cancelled' }
  | { readonly kind: 'failed'; readonly failure: Failure }
  | {
      readonly kind: 'ready';
      readonly phase: StudySummary['phase'];
      readonly progress: number;
      readonly isComputing?: boolean;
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
    readonly runOnTests: void;
  };
  readonly event:
    | { readonly kind: 'status'; readonly status: OverviewStatus }
    | { readonly kind: 'selection'; readonly indices: readonly number[] };
}

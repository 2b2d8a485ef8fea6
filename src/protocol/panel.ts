import * as v from 'valibot';
import type { Action } from '../present/actions';
import { type CommandIn, commandsIn } from '../commands';
import type { MethodAgreement, OpinionsWithPlots } from '../present/panel/opinion-rows';
import type {
  FitChecks,
  MarginCheck,
  Preview,
  SettingsForm,
  TestDetail,
  ThresholdChecks,
  Unavailable,
} from '../present/panel/types';
import type { Protocol } from './base';

const exceedances = v.pipe(v.number(), v.safeInteger(), v.minValue(10));
/** Names the test that the panel was showing, so that a late message never acts on another one. */
const token = v.string();
/** Without `exceedances`, a request is about what a picker is previewing, or else the saved fit. */
const tried = v.object({ token, exceedances: v.optional(exceedances) });

export const PANEL_REQUESTS = {
  ready: v.null(),
  run: v.object({ command: v.picklist(commandsIn('panel')), token: v.optional(token) }),
  preview: tried,
  fitChecks: tried,
  thresholdChecks: tried,
  marginCheck: tried,
  compareMethods: v.object({ token }),
  opinionsOn: v.object({ token }),
  settingsForm: v.object({ token }),
  applyThreshold: v.object({ token, exceedances }),
  changeSetting: v.object({
    token,
    scope: v.picklist(['test', 'file']),
    key: v.string(),
    entry: v.union([v.string(), v.boolean()]),
  }),
  copySnippet: v.object({ token, position: v.pipe(v.number(), v.safeInteger(), v.minValue(0)) }),
};

export interface NoticeView {
  readonly kind: 'empty' | 'loading' | 'error';
  readonly title: string;
  readonly text: string;
  readonly actions: readonly Action<CommandIn<'panel'>>[];
}

export interface TestView {
  readonly kind: 'test';
  readonly token: string;
  /** The file's name and the test's place in it. */
  readonly place: string;
  readonly detail: TestDetail;
}

export type PanelView = NoticeView | TestView;

export type PanelEvent =
  | { readonly kind: 'view'; readonly view: PanelView }
  | { readonly kind: 'picker'; readonly previewing: boolean }
  | { readonly kind: 'compare' };

/** A reply is undefined when the test has changed in the meantime; a new view then follows. */
export interface PanelProtocol extends Protocol {
  readonly requests: typeof PANEL_REQUESTS;
  readonly event: PanelEvent;
  readonly replies: {
    readonly ready: void;
    readonly run: void;
    readonly preview: Preview | undefined;
    readonly fitChecks: FitChecks | Unavailable | undefined;
    readonly thresholdChecks: ThresholdChecks | Unavailable | undefined;
    readonly marginCheck: MarginCheck | Unavailable | undefined;
    readonly compareMethods: MethodAgreement | Unavailable | undefined;
    readonly opinionsOn: OpinionsWithPlots | Unavailable | undefined;
    readonly settingsForm: SettingsForm | undefined;
    readonly applyThreshold: void;
    readonly changeSetting: void;
    readonly copySnippet: void;
  };
}

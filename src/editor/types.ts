import type * as vscode from 'vscode';
import type { StudySummary } from '../present/summary/summary';
import type { Change } from '../study/changes/plan-change';
import type { Failure } from '../study/failure';
import type { OptionInfo, SettingsPatch } from '../study/settings/options';
import type { QueryArguments, QueryName, QueryResult } from '../worker/queries';

export type SessionState =
  /** The results are outdated or not there yet, and nothing may be shown. */
  | { readonly kind: 'reading' }
  /** `summary.phase` says how much is there; `progress` is the share of that phase that is done. */
  | { readonly kind: 'ready'; readonly summary: StudySummary; readonly progress: number }
  | { readonly kind: 'cancelled' }
  | { readonly kind: 'failed'; readonly failure: Failure };

/** One result file, kept analysed for as long as anything holds it. */
export interface Session {
  readonly uri: vscode.Uri;
  readonly state: SessionState;
  /** The last summary's version, to which any indices at hand belong. */
  readonly version: string | undefined;
  /** Every file that the analysis rests on or looked for. */
  readonly files: readonly string[];
  /** A study file nearby that has lost its result file, which may be this one. */
  readonly orphan: string | undefined;
  /** A pattern has matched files that cannot be read yet. */
  readonly awaitsBatches: boolean;
  /** Fires on every change of state or results, at most a few times a second. */
  readonly onDidChange: vscode.Event<void>;
  /** Resolves to undefined when the state is not `ready`, or the results were outdated before the answer came. */
  ask<Name extends QueryName>(name: Name, ...args: QueryArguments<Name>): Promise<QueryResult<Name> | undefined>;
  /** Saves a re-fit of these tests, or with null resets them. Rejects with a message for the user, also if `version` is outdated. */
  refit(indices: readonly number[], patch: SettingsPatch | null, version?: string): Promise<void>;
  /** Saves settings for the whole file. Rejects with a message for the user. */
  configure(patch: SettingsPatch): Promise<void>;
  /** Resolves when p-values and bounds are final, or the analysis has failed or was stopped. */
  settled(): Promise<void>;
  /** Saves any change to the study file. Rejects with a message for the user. */
  change(change: Change): Promise<void>;
  /**
   * Puts the changes that `work` makes through its argument in force, but saves them, as one, only if it resolves to true.
   * Like every change it takes its turn, so `work` must make no other.
   */
  tryOut(work: (change: Session['change']) => Promise<boolean>): Promise<void>;
  /** Takes back the last change. False if there is none. */
  undo(): Promise<boolean>;
  /** Changes are in force that could not be written to the study file. */
  readonly hasUnsavedChanges: boolean;
  /** Also tries again to save. */
  reanalyze(): Promise<void>;
  /** Keeps what has been computed from raw data, and else withdraws the results. */
  cancel(): void;
  options(): Promise<readonly OptionInfo[]>;
  /** The first visible line, whose tests are then fitted first. */
  lookAt(line: number): void;
}

export interface Sessions {
  /** Analyses the file if nothing else holds it yet. Disposing of the last hold frees its worker and memory. */
  hold(uri: vscode.Uri): vscode.Disposable & { readonly session: Session };
  find(uri: vscode.Uri): Session | undefined;
  /** Fires when any session changes, starts or ends. */
  readonly onDidChange: vscode.Event<Session>;
}

/** The file and tests that the user is looking at, shared by the text editor, the overview and the panel. */
export interface Focus {
  readonly session: Session;
  /** The first is the one that the panel shows. Empty when no test is chosen. */
  readonly indices: readonly number[];
  readonly source: 'editor' | 'overview' | 'command';
}

export interface FocusTracker {
  readonly current: Focus | undefined;
  /** The session's version when the focus was set. */
  readonly version: string | undefined;
  readonly onDidChange: vscode.Event<void>;
  /** Unless the source is the editor, a visible text editor on the file moves its cursor to the first test. */
  set(focus: Focus): void;
  /** Settings that a picker is trying out on the focused test, for the plots to preview; undefined ends the preview. */
  readonly onDidPreview: vscode.Event<SettingsPatch | undefined>;
  preview(patch: SettingsPatch | undefined): void;
}

/** What every feature's activation function gets. */
export interface Services {
  readonly context: vscode.ExtensionContext;
  readonly sessions: Sessions;
  readonly focus: FocusTracker;
  readonly log: vscode.LogOutputChannel;
}

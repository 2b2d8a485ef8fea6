import * as vscode from 'vscode';
import type { Handlers } from '../../protocol/dispatch';
import type { PanelProtocol, TestView } from '../../protocol/panel';
import type { SettingsPatch } from '../../study/settings/options';
import { askSteadily } from '../session/states';
import type { Session } from '../types';

export interface ShownTest {
  readonly session: Session;
  readonly index: number;
  readonly view: TestView;
}

export interface PanelState {
  /** The test on show, if the token still names it. */
  shown(token: string): ShownTest | undefined;
  /** The file on show, even if it has failed. */
  file(): vscode.Uri | undefined;
  pickerPatch(): SettingsPatch | undefined;
  ready(): void;
}

const fixedAt = (exceedances: number): SettingsPatch => ({ thresholdRule: 'fixed', exceedances });

export function panelHandlers(state: PanelState): Handlers<PanelProtocol> {
  const trial = (exceedances: number | undefined): SettingsPatch | undefined =>
    exceedances === undefined ? state.pickerPatch() : fixedAt(exceedances);
  const about = <Answer>(token: string, ask: (test: ShownTest) => Answer): Answer | undefined => {
    const test = state.shown(token);
    return test && ask(test);
  };
  const toChange = (token: string): ShownTest => {
    const test = state.shown(token);
    if (!test) throw new Error('The test changed in the meantime, so nothing was done.');
    return test;
  };
  return {
    ready: () => state.ready(),
    run: async ({ command, token }) => {
      const test = token === undefined ? undefined : toChange(token);
      // The page names the command only. Its argument is the host's own.
      const { next, concerns = [] } = test?.view.detail.verdict ?? {};
      const offered = [next, ...concerns].find((remark) => remark?.action?.command === command)?.action;
      await vscode.commands.executeCommand(
        `permlens.${command}`,
        test ? { uri: test.session.uri, indices: [test.index] } : state.file(),
        offered?.argument,
      );
    },
    preview: ({ token, exceedances }) => {
      const patch = trial(exceedances);
      return patch && about(token, ({ session, index }) => session.ask('previewTest', index, patch));
    },
    fitChecks: ({ token, exceedances }) =>
      about(token, ({ session, index }) => session.ask('fitChecks', index, trial(exceedances))),
    thresholdChecks: ({ token, exceedances }) =>
      about(token, ({ session, index }) => session.ask('thresholdChecks', index, trial(exceedances))),
    marginCheck: ({ token, exceedances }) =>
      about(token, ({ session, index }) => session.ask('marginCheck', index, trial(exceedances))),
    compareMethods: ({ token }) => about(token, ({ session, index }) => session.ask('compareMethods', index)),
    opinionsOn: ({ token }) => about(token, ({ session, index }) => session.ask('opinionsOn', index)),
    settingsForm: ({ token }) => about(token, ({ session, index }) => session.ask('settingsForm', index)),
    applyThreshold: ({ token, exceedances }) => {
      const { session, index } = toChange(token);
      return session.refit([index], fixedAt(exceedances));
    },
    changeSetting: async ({ token, scope, key, entry }) => {
      const { session, index } = toChange(token);
      const patch = await askSteadily(session, () => session.ask('settingPatch', scope, key, entry));
      await (scope === 'test' ? session.refit([index], patch) : session.configure(patch));
    },
    copySnippet: async ({ token, position }) => {
      const snippet = toChange(token).view.detail.snippets.at(position);
      if (snippet) await vscode.env.clipboard.writeText(snippet.code);
    },
  };
}

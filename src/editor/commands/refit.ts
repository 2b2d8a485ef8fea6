import * as vscode from 'vscode';
import type { LabelledTest } from '../../present/text/labels';
import { plural } from '../../study/notation';
import type { TestResult } from '../../study/results/types';
import type { SettingsPatch } from '../../study/settings/options';
import type { CommandHandlers, ResolvedTarget } from '../command';
import { pickOption, pickValue } from '../pickers/option-picker';
import { askSharedThreshold, pickThreshold } from '../pickers/threshold-picker';
import { plain, shorten } from '../plain-text';
import { Refusal } from '../refusal';
import { askSteadily, requireResults } from '../session/states';
import type { Services, Session } from '../types';
import { givenPatch, requireTest, requireTests } from './targets';

const subjectOf = (first: TestResult, indices: readonly number[]): string =>
  indices.length === 1 ? shorten(first.id, 50) : plural(indices.length, 'test');

const leastPermutations = async (session: Session): Promise<number> =>
  (await requireResults(session)).permutations?.[0] ?? 0;

function requireTail({ cannotRefit }: LabelledTest): void {
  if (cannotRefit) throw new Refusal(cannotRefit);
}

async function refit({ focus }: Services, target: ResolvedTarget, given: SettingsPatch | undefined): Promise<void> {
  const { session } = target;
  const permutations = await leastPermutations(session);
  const chosen = await requireTests(target, 'Re-fit which test?');
  if (!chosen) return;
  const { indices, version } = chosen;
  if (given) return session.refit(indices, given, version);
  const test = await requireTest(session, indices[0]);
  if (indices.length === 1) requireTail(test);

  focus.set({ session, indices, source: 'command' });
  if (indices.length === 1) await vscode.commands.executeCommand('permlens.panel.focus', { preserveFocus: true });
  const choice =
    indices.length === 1
      ? await pickThreshold(session, test, focus)
      : await askSharedThreshold(`Re-fit ${plural(indices.length, 'test')}`, permutations).then(
          (patch) => patch && { patch },
        );
  if (!choice) return;
  if ('patch' in choice) await session.refit(indices, choice.patch, version);
  else if (choice.next === 'reset') await session.refit(indices, null, version);
  else await changeTestSettings(chosen);
}

async function refitAll({ session }: ResolvedTarget, given: SettingsPatch | undefined): Promise<void> {
  const permutations = await leastPermutations(session);
  const patch = given ?? (await askSharedThreshold('Re-fit all tests', permutations));
  if (patch) await session.change({ kind: 'refit-all', patch });
}

async function changeTestSettings(target: ResolvedTarget): Promise<void> {
  const { session } = target;
  const chosen = await requireTests(target, 'Change which test?');
  if (!chosen) return;
  const { indices, version } = chosen;
  const test = await requireTest(session, indices[0]);
  const settings = await askSteadily(session, () => session.ask('settingsOfTest', test.index));
  const options = (await session.options()).filter(({ scope }) => scope === 'test');
  const option = await pickOption(
    `Settings of ${subjectOf(test, indices)}`,
    'A test with settings of its own is marked as re-fitted',
    options,
    settings,
  );
  const patch = option && 'key' in option ? await pickValue(option, settings) : undefined;
  if (patch) await session.refit(indices, patch, version);
}

async function requireRefit({ session, indices }: ResolvedTarget, subject: string): Promise<void> {
  if (!(await askSteadily(session, () => session.ask('anyRefit', indices))))
    throw new Refusal(`There is nothing to reset: ${subject} ${indices.length === 1 ? 'is' : 'are'} not re-fitted.`);
}

/** A command that applies a fixed patch, or with null resets. It asks nothing, so it says afterwards what it changed. */
const applying =
  (question: string, done: string, patch: SettingsPatch | null) =>
  async (_services: Services, target: ResolvedTarget): Promise<void> => {
    const chosen = await requireTests(target, question);
    if (!chosen) return;
    const first = await requireTest(chosen.session, chosen.indices[0]);
    const subject = subjectOf(first, chosen.indices);
    if (patch && chosen.indices.length === 1) requireTail(first);
    if (!patch) await requireRefit(chosen, subject);
    await chosen.session.refit(chosen.indices, patch, chosen.version);
    vscode.window.setStatusBarMessage(plain(`${subject}: ${done}`), 5000);
  };

export const REFIT_COMMANDS = {
  refit: (services, target, patch) => refit(services, target, givenPatch(patch)),
  refitAll: (_, target, patch) => refitAll(target, givenPatch(patch)),
  changeTestSettings: (_, target) => changeTestSettings(target),
  useGamma: applying('Use the Gamma approximation for which test?', 'now by the Gamma approximation', {
    method: 'gamma',
  }),
  useCalibrated: applying('Use the calibrated method for which test?', 'now by the calibrated method', {
    method: 'calibrated',
  }),
  reset: applying('Reset which test?', 'reset', null),
  resetAll: (_, { session }) => session.change({ kind: 'refit-all', patch: null }),
  forgetRefit: (_, { session }, key) => typeof key === 'string' && session.change({ kind: 'forget', key }),
  undoRefit: async (_, { session }) => {
    if (!(await session.undo())) throw new Refusal('There is nothing to undo in this file.');
  },
} satisfies Partial<CommandHandlers>;

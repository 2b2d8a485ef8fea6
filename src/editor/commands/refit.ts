import * as vscode from 'vscode';
import { hasTailToFit, isFromRawData, STATUS_REASONS } from '../../study/describe';
import { plural } from '../../study/format';
import type { SettingsPatch, TestResult } from '../../study/types';
import { registerCommand, type ResolvedTarget } from '../command';
import { pickOption, pickValue } from '../pickers/option-picker';
import { askSharedThreshold, pickThreshold } from '../pickers/threshold-picker';
import { plain, shorten } from '../plain-text';
import { Refusal } from '../refusal';
import { requireResults } from '../session/states';
import type { Services, Session } from '../types';
import { givenPatch, requireTest, requireTests } from './targets';

const subjectOf = (first: TestResult, indices: readonly number[]): string =>
  indices.length === 1 ? shorten(first.id, 50) : plural(indices.length, 'test');

const leastPermutations = async (session: Session): Promise<number> =>
  (await requireResults(session)).permutations?.[0] ?? 0;

function requireTail(test: TestResult): void {
  if (isFromRawData(test)) throw new Refusal('This p is counted or computed from the raw data, so no fit changes it.');
  if (!test.refit && !hasTailToFit(test) && test.status !== 'success')
    throw new Refusal(`This test has no tail to re-fit: ${STATUS_REASONS[test.status]}.`);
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
  const settings = (await session.ask('settingsOfTest', test.index)) ?? {};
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
  const view = { sort: 'file', descending: false, search: '', filters: ['refitted'] } as const;
  const refitted = new Set((await session.ask('overviewIndices', view, 0, Infinity)) ?? indices);
  if (!indices.some((index) => refitted.has(index)))
    throw new Refusal(`There is nothing to reset: ${subject} ${indices.length === 1 ? 'is' : 'are'} not re-fitted.`);
}

/** A command that applies a fixed patch, or with null resets. It asks nothing, so it says afterwards what it changed. */
const applying =
  (question: string, done: string, patch: SettingsPatch | null) =>
  async (target: ResolvedTarget): Promise<void> => {
    const chosen = await requireTests(target, question);
    if (!chosen) return;
    const first = await requireTest(chosen.session, chosen.indices[0]);
    const subject = subjectOf(first, chosen.indices);
    if (patch && chosen.indices.length === 1) requireTail(first);
    if (!patch) await requireRefit(chosen, subject);
    await chosen.session.refit(chosen.indices, patch, chosen.version);
    vscode.window.setStatusBarMessage(plain(`${subject}: ${done}`), 5000);
  };

export function registerRefitCommands(services: Services): void {
  registerCommand(services, 'permlens.refit', (target, patch) => refit(services, target, givenPatch(patch)));
  registerCommand(services, 'permlens.refitAll', (target, patch) => refitAll(target, givenPatch(patch)));
  registerCommand(services, 'permlens.changeTestSettings', changeTestSettings);
  registerCommand(
    services,
    'permlens.useGamma',
    applying('Use the Gamma approximation for which test?', 'now by the Gamma approximation', { method: 'gamma' }),
  );
  registerCommand(
    services,
    'permlens.useCalibrated',
    applying('Use the calibrated method for which test?', 'now by the calibrated method', { method: 'calibrated' }),
  );
  registerCommand(services, 'permlens.reset', applying('Reset which test?', 'reset', null));
  registerCommand(services, 'permlens.resetAll', ({ session }) => session.change({ kind: 'refit-all', patch: null }));
  registerCommand(
    services,
    'permlens.forgetRefit',
    ({ session }, key) => typeof key === 'string' && session.change({ kind: 'forget', key }),
  );
  registerCommand(services, 'permlens.undoRefit', async ({ session }) => {
    if (!(await session.undo())) throw new Refusal('There is nothing to undo in this file.');
  });
}

import * as vscode from 'vscode';
import { formatP } from '../../present/format';
import { STATUS_REASONS } from '../../present/wording/p-value';
import { formatNumber } from '../../study/notation';
import type { TestResult } from '../../study/results/types';
import type { SettingsPatch } from '../../study/settings/options';
import { messageOf, plain, shorten } from '../plain-text';
import type { FocusTracker, Session } from '../types';
import { atExceedances, readThresholdInput, type TypedThreshold } from './threshold-input';

export type ThresholdChoice = { readonly patch: SettingsPatch } | { readonly next: 'settings' | 'reset' };

/** An item without a choice only explains, and cannot be accepted. */
type Item = vscode.QuickPickItem & { readonly choice?: ThresholdChoice };

interface FitFigures {
  readonly threshold: number;
  readonly shape: number;
  readonly gofP: number;
  readonly logP: number;
}

const describeFit = ({ threshold, shape, gofP, logP }: FitFigures): string =>
  `p = ${formatP(logP)} · threshold ${formatNumber(threshold)} · shape ${formatNumber(shape, 2)} · fit p ${formatP(Math.log(gofP))}`;

const explanation = (text: string): Item => ({ label: `$(error) ${plain(text)}`, alwaysShow: true });

async function listedItems(session: Session, test: TestResult): Promise<Item[]> {
  const candidates = (await session.ask('thresholdCandidates', test.index)) ?? [];
  const inUse = (exceedances: number): boolean =>
    test.answer.kind === 'gpd' && exceedances === test.answer.curve.exceedances;
  return [
    ...candidates.map((candidate): Item => ({
      label: `Top ${candidate.exceedances} values`,
      description:
        describeFit(candidate) +
        (candidate.passes ? '' : ' · poor fit') +
        (inUse(candidate.exceedances) ? ' · in use' : ''),
      picked: inUse(candidate.exceedances),
      choice: { patch: atExceedances(candidate.exceedances) },
    })),
    { label: '', kind: vscode.QuickPickItemKind.Separator },
    { label: '$(settings-gear) Change the estimator or another setting…', choice: { next: 'settings' } },
    ...(test.refit ? [{ label: '$(discard) Reset to the default fit', choice: { next: 'reset' as const } }] : []),
  ];
}

async function triedItem(session: Session, test: TestResult, { label, patch }: TypedThreshold): Promise<Item> {
  try {
    const fit = await session.ask('tryRefit', test.index, patch);
    if (!fit) return explanation('The file has changed. Close this and try again.');
    if (fit.status !== 'success') return explanation(`${label}: ${STATUS_REASONS[fit.status]}.`);
    return {
      label,
      description: `${describeFit(fit)} · ${fit.exceedances} values above it`,
      alwaysShow: true,
      choice: { patch },
    };
  } catch (error) {
    return explanation(messageOf(error));
  }
}

async function typedItems(session: Session, test: TestResult, text: string): Promise<Item[]> {
  const readings = readThresholdInput(text, test.permutations);
  if (typeof readings === 'string') return [explanation(readings)];
  const items = await Promise.all(readings.map((reading) => triedItem(session, test, reading)));
  return items.some((item) => item.choice) ? items.filter((item) => item.choice) : items.slice(0, 1);
}

/** Lists one test's candidate thresholds and takes typed ones, while the plots preview the highlighted one. */
export async function pickThreshold(
  session: Session,
  test: TestResult,
  focus: FocusTracker,
): Promise<ThresholdChoice | undefined> {
  const listed = await listedItems(session, test);
  const picker = vscode.window.createQuickPick<Item>();
  picker.title = `Re-fit ${plain(shorten(test.id, 50))}`;
  picker.ignoreFocusOut = true;
  picker.placeholder = 'Pick a threshold, or type a count (100), a share (10%) or a value (2.5)';
  picker.items = listed;
  picker.activeItems = listed.filter((item) => item.picked);
  let typing: Promise<void> = Promise.resolve();
  const choice = await new Promise<ThresholdChoice | undefined>((resolve) => {
    picker.onDidChangeValue((text) => {
      typing = (text.trim() ? typedItems(session, test, text) : Promise.resolve(listed)).then((items) => {
        if (picker.value !== text) return;
        picker.items = items;
        picker.activeItems = items.slice(0, 1);
      });
    });
    picker.onDidChangeActive(([item]) =>
      focus.preview(item?.choice && 'patch' in item.choice ? item.choice.patch : undefined),
    );
    picker.onDidAccept(async () => {
      // Enter can come before the items for the last keystroke.
      await typing;
      const item = picker.items.find((candidate) => candidate === picker.selectedItems[0]) ?? picker.items[0];
      if (item?.choice) resolve(item.choice);
    });
    picker.onDidHide(() => resolve(undefined));
    picker.show();
  });
  picker.dispose();
  focus.preview(undefined);
  return choice;
}

/** One threshold for several tests, whose candidates differ. */
export async function askSharedThreshold(title: string, permutations: number): Promise<SettingsPatch | undefined> {
  const read = (text: string): TypedThreshold[] | string => readThresholdInput(text, permutations);
  const text = await vscode.window.showInputBox({
    ignoreFocusOut: true,
    title,
    prompt: 'How many of the top values to fit (100), their share (10%), or a threshold (2.5).',
    validateInput: (typed) => {
      const readings = read(typed);
      return typeof readings === 'string'
        ? readings
        : { message: readings[0].label, severity: vscode.InputBoxValidationSeverity.Info };
    },
  });
  const readings = text === undefined ? '' : read(text);
  return typeof readings === 'string' ? undefined : readings[0].patch;
}

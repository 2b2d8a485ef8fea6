import * as vscode from 'vscode';
import { describeChoice } from '../../present/wording/study';
import type { OptionValue } from '../../study/settings/declaration';
import { describeValues, parseOptionValue } from '../../study/settings/option-value';
import type { OptionInfo, SettingsLayer, SettingsPatch } from '../../study/settings/options';
import { plain } from '../plain-text';

const TYPED = Symbol('typed');
const GROUPS: Readonly<Record<OptionInfo['scope'], string>> = {
  test: 'Fit',
  file: 'All tests together',
  reading: 'Reading',
};

function shown(option: OptionInfo, value: OptionValue | undefined): string {
  if (value === undefined) return 'not set';
  return plain(describeChoice(option, value));
}

/** Null stands for "back to the default", undefined for a dismissed box. */
async function typeValue(
  option: OptionInfo,
  current: OptionValue | undefined,
): Promise<OptionValue | null | undefined> {
  const text = await vscode.window.showInputBox({
    ignoreFocusOut: true,
    title: option.title,
    prompt: `${option.description} Leave it empty ${option.type === 'text' ? 'to choose again' : 'for the default'}.`,
    value: current === undefined ? '' : String(current),
    validateInput: (typed) =>
      typed.trim() && parseOptionValue(option, typed) === undefined
        ? `It must be ${describeValues(option)}.`
        : undefined,
  });
  if (text === undefined) return undefined;
  return text.trim() ? parseOptionValue(option, text) : null;
}

/** Asks for one option's value. */
export async function pickValue(option: OptionInfo, settings: SettingsLayer): Promise<SettingsPatch | undefined> {
  const current = settings[option.key];
  const listed =
    option.type === 'boolean'
      ? [
          { label: 'yes', value: true },
          { label: 'no', value: false },
        ]
      : option.choices?.map(({ name, description }) => ({
          label: describeChoice(option, name),
          detail: description,
          value: name,
        }));
  const items = listed && [
    ...listed.map((item) => ({ ...item, description: item.value === current ? 'in use' : undefined })),
    ...(option.range ? [{ label: 'A number…', value: TYPED }] : []),
    { label: '$(discard) Remove my choice', value: null },
  ];
  const picked = items
    ? (
        await vscode.window.showQuickPick(items, {
          title: option.title,
          placeHolder: option.description,
          ignoreFocusOut: true,
        })
      )?.value
    : TYPED;
  const value = typeof picked === 'symbol' ? await typeValue(option, current) : picked;
  return value === undefined ? undefined : { [option.key]: value };
}

export interface ExtraItem extends vscode.QuickPickItem {
  readonly command: string;
}

/** Asks which option to change. `extras` are commands that are listed after the options. */
export async function pickOption(
  title: string,
  placeHolder: string,
  options: readonly OptionInfo[],
  settings: SettingsLayer,
  extras: readonly ExtraItem[] = [],
): Promise<OptionInfo | ExtraItem | undefined> {
  const separator = (label: string): vscode.QuickPickItem => ({ label, kind: vscode.QuickPickItemKind.Separator });
  const items: (vscode.QuickPickItem & { picks?: OptionInfo | ExtraItem })[] = [
    ...options.flatMap((option, at) => [
      ...(option.scope === options[at - 1]?.scope ? [] : [separator(GROUPS[option.scope])]),
      {
        label: option.title,
        description: shown(option, settings[option.key]),
        detail: option.description,
        picks: option,
      },
    ]),
    separator('Files'),
    ...extras.map((extra) => ({ ...extra, picks: extra })),
  ];
  return (await vscode.window.showQuickPick(items, { title: plain(title), placeHolder, ignoreFocusOut: true }))?.picks;
}

import { InputError } from '../../formats/errors';
import type { Analysis } from '../../study/results/types';
import { describeValues, parseOptionValue } from '../../study/settings/option-value';
import {
  findOption,
  type OptionInfo,
  OPTIONS,
  type SettingsLayer,
  type SettingsPatch,
} from '../../study/settings/options';
import { fittedTest } from './fitted-test';
import type { SettingField, SettingsForm, SettingsScope } from './types';

const offered = ({ scope }: OptionInfo, to: SettingsScope): boolean => scope === 'test' || scope === to;

const fields = (scope: SettingsScope, settings: SettingsLayer): SettingField[] =>
  OPTIONS.filter((option) => offered(option, scope)).map((option) => ({ option, value: settings[option.key] }));

/** The options that the panel offers, with their values for one test and for the whole file. */
export function settingsForm(analysis: Analysis, index: number): SettingsForm {
  return { test: fields('test', fittedTest(analysis, index).settings), file: fields('file', analysis.study.settings) };
}

/** The patch that a field's entry stands for. An empty entry takes the setting back. */
export function settingPatch(
  _analysis: Analysis,
  scope: SettingsScope,
  key: string,
  entry: string | boolean,
): SettingsPatch {
  const option = findOption(key);
  if (!option || !offered(option, scope)) throw new InputError('There is no such setting.');
  const value = entry === '' ? null : parseOptionValue(option, entry);
  if (value === undefined) throw new InputError(`${option.title} must be ${describeValues(option)}.`);
  return { [option.key]: value };
}

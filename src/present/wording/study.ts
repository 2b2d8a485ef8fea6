import { formatCount, plural } from '../../study/notation';
import type { FamilyFacts, FileFacts, StudyFacts } from '../../study/results/types';
import type { OptionValue } from '../../study/settings/declaration';
import type { OptionInfo, SettingsLayer } from '../../study/settings/options';
import type { Convention } from '../../study/settings/test-settings';
import type { RerunObstacle } from '../../study/source/setup';

export const flagName = (key: string): string => key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);

/** `threshold-rule fixed, exceedances 100` */
export const describeSettings = (layer: SettingsLayer): string =>
  Object.entries(layer)
    .map(([key, value]) => `${flagName(key)} ${String(value)}`)
    .join(', ');

/** A value for the screen: `likelihood moments (lme)`. A choice's name stays, since flags and study files use it. */
export function describeChoice(option: Pick<OptionInfo, 'choices'> | undefined, value: OptionValue): string {
  const plainName = option?.choices?.find(({ name }) => name === value)?.plainName;
  return plainName ? `${plainName} (${value})` : String(value);
}

/** `groups of 8 and 8`, or `12 pairs`. */
export function describeDesign({ groupSizes = '', pairs }: SettingsLayer): string {
  return pairs === undefined
    ? `groups of ${groupSizes.replace(/,(?=\d+$)/, ' and ').replaceAll(',', ', ')}`
    : plural(pairs, 'pair');
}

/** `two-sided`, with the rule where it is not the usual one, or what stands in for an alternative. */
export function describeAlternative({ settings, perTest }: StudyFacts): string {
  if (settings.statistic === 'p-value') return 'statistics are p-values';
  if (perTest.includes('alternative')) return 'alternative per test';
  return settings.alternative === 'two-sided' && settings.twoSided === 'doubled'
    ? 'two-sided (doubled)'
    : settings.alternative;
}

/** `120 tests in 2 files, 113 of them counted as p = 1` */
export function describeFamily({ size, tested, files }: FamilyFacts): string {
  const missing = size > tested ? `, ${formatCount(size - tested)} of them counted as p = 1` : '';
  return `${plural(size, 'test')}${files.length > 1 ? ` in ${files.length} files` : ''}${missing}`;
}

export function describeConvention({ alternative, twoSided, center }: Convention): string {
  if (alternative !== 'two-sided') return `one-sided tests (${alternative})`;
  if (twoSided === 'doubled') return 'two-sided tests that double the smaller tail';
  return `two-sided tests${center ? ` about ${typeof center === 'number' ? center : `the null’s ${center}`}` : ''}`;
}

/** The convention of the file's own p-values, where the user has said that theirs differs on purpose. */
export const keptAgainst = ({ check, settings }: FileFacts): Convention | undefined =>
  settings.keepAlternative && check?.isChosen ? check.original : undefined;

/** It lists the tests of all of a family's files. */
export const isWholeFamily = ({ exceptions }: StudyFacts): boolean => exceptions !== undefined;

/** To follow "because". */
export const RERUN_OBSTACLES: Readonly<Record<RerunObstacle, string>> = {
  'unsaved-change': 'a change could not be saved to the study file',
  'unsaved-text': 'an input has unsaved edits',
  piped: 'an input came from standard input',
  'overridden-default': 'some of its files override a default that is set in VS Code',
};

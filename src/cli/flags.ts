import { InvalidArgumentError, Option } from 'commander';
import { flagName } from '../present/wording/study';
import { isJobCount, JOB_COUNTS } from '../study/run/jobs';
import { describeValues, parseOptionValue } from '../study/settings/option-value';
import { type OptionInfo, OPTIONS, type SettingsLayer } from '../study/settings/options';
import type { Shard } from '../study/source/shard';

function valueFlag(option: OptionInfo): Option {
  const values = option.type === 'text' ? '' : ` Takes ${describeValues(option)}.`;
  const fallback = option.default === undefined ? '' : ` Default: ${option.default}.`;
  return new Option(`--${flagName(option.key)} <value>`, option.description + values + fallback).argParser((text) => {
    const value = parseOptionValue(option, text);
    if (value === undefined) throw new InvalidArgumentError(`It must be ${describeValues(option)}.`);
    return value;
  });
}

/** A flag for every option. None has a default here, so that a study file's settings show through. */
export const optionFlags = (): Option[] =>
  OPTIONS.flatMap((option) =>
    option.type === 'boolean'
      ? [
          new Option(`--${flagName(option.key)}`, option.description),
          new Option(`--no-${flagName(option.key)}`).hideHelp(),
        ]
      : [valueFlag(option).conflicts(option.excludes?.key ?? [])],
  );

export const settingsFromFlags = (values: Record<string, unknown>): SettingsLayer =>
  Object.fromEntries(OPTIONS.filter(({ key }) => values[key] !== undefined).map(({ key }) => [key, values[key]]));

export function parseJobs(text: string): number {
  const jobs = Number(text);
  if (!isJobCount(jobs)) throw new InvalidArgumentError(`It must be ${JOB_COUNTS}.`);
  return jobs;
}

export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export function parseShard(text: string): Shard {
  const [part, of] = /^(\d{1,6})\/(\d{1,6})$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(part >= 1 && part <= of)) throw new InvalidArgumentError('It must be like 2/8, for the second of eight.');
  return { part, of };
}

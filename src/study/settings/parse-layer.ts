import { InputError } from '../../formats/errors';
import type { OptionValue } from './declaration';
import { overlay } from './layers';
import { describeValues, parseOptionValue } from './option-value';
import { findOption, OPTIONS, type SettingsLayer, type SettingsPatch } from './options';

export interface ParsedLayer {
  readonly layer: SettingsLayer;
  /** Keys that are no options here: typing errors, or those of a later version. */
  readonly unknown: readonly string[];
}

/** Checks settings that come from outside. `place` names where a key stands, for the error. */
export function parseLayer(raw: object, place: (key: string) => string, testsOnly: boolean = false): ParsedLayer {
  const layer: Record<string, OptionValue> = {};
  const unknown: string[] = [];
  for (const [key, given] of Object.entries(raw) as [string, unknown][]) {
    const option = findOption(key);
    if (given === null || given === undefined) continue;
    if (!option || (testsOnly && option.scope !== 'test')) {
      unknown.push(key);
      continue;
    }
    const value = parseOptionValue(option, given);
    if (value === undefined)
      throw new InputError(`${place(key)} must be ${describeValues(option)}, not ${JSON.stringify(given)}.`);
    layer[key] = value;
  }
  for (const { key, excludes } of OPTIONS)
    if (excludes && key in layer && excludes.key in layer)
      throw new InputError(`${place(key)} and ${excludes.since}. Give only one.`);
  return { layer, unknown };
}

/** Checks a patch and lays it over a layer. */
export function patchLayer(layer: SettingsLayer, patch: SettingsPatch, testsOnly: boolean): SettingsLayer {
  const removals = Object.fromEntries(Object.entries(patch).filter(([, value]) => value === null));
  return overlay(layer, { ...removals, ...parseLayer(patch, (key) => key, testsOnly).layer });
}

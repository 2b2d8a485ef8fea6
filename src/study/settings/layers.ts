import { designOf } from '../../engine/design';
import { pairingProblem } from '../../engine/pairing';
import { PRESETS } from '../../engine/presets';
import { InputError } from '../../formats/errors';
import {
  DEFAULT_SETTINGS,
  findOption,
  type OptionInfo,
  OPTIONS,
  type Settings,
  type SettingsLayer,
  type SettingsPatch,
} from './options';

/** Whether a layer leaves nothing of what a lower one says of `key`. */
export const overrides = (layer: SettingsLayer, key: string): boolean =>
  Object.entries(layer).some(
    ([own, value]) => value !== undefined && (own === key || findOption(own)?.displaces?.includes(key)),
  );

/** Lays `upper` over `lower`; a null in it removes the key. */
export function overlay(lower: SettingsLayer, upper: SettingsLayer | SettingsPatch): SettingsLayer {
  const merged: Record<string, unknown> = { ...lower };
  const given = Object.entries(upper).filter(([, value]) => value !== undefined);
  for (const [key, value] of given) {
    const sameMargin = key === 'margin' && value === (lower.margin ?? DEFAULT_SETTINGS.margin);
    // A threshold that was picked for the fixed rule is no start for a search.
    const leavesFixed = key === 'thresholdRule' && lower.thresholdRule === 'fixed' && value !== 'fixed';
    const displaced = leavesFixed
      ? ['threshold', 'exceedances']
      : value === null || sameMargin
        ? []
        : (findOption(key)?.displaces ?? []);
    for (const other of displaced) delete merged[other];
  }
  for (const [key, value] of given) {
    if (value === null) delete merged[key];
    else merged[key] = value;
  }
  return merged;
}

/** Fills a layer up from its preset, its design and the defaults. */
export function resolveSettings(layer: SettingsLayer): Settings {
  const { preset, ...own } = layer;
  const fromPreset = PRESETS.find(({ name }) => name === preset)?.settings ?? {};
  const settings = { ...DEFAULT_SETTINGS, ...overlay(fromPreset, own), ...(preset && { preset }) };
  if (settings.method === 'auto') settings.bounds = own.bounds ?? true;
  const design = designOf(settings);
  if (!design) return settings;
  // Where the two contradict each other the smaller stands, which gives the wider margin.
  return { ...settings, sampleSize: Math.min(design.sampleSize, settings.sampleSize ?? Infinity) };
}

/** Refuses an impossible pairing with its reason. */
export function assertPossible(settings: Settings, place: string = ''): void {
  const problem = pairingProblem(settings);
  if (problem) throw new InputError(place + problem);
}

export const settingsWhere = (layer: SettingsLayer, holds: (option: OptionInfo) => unknown): SettingsLayer =>
  Object.fromEntries(
    Object.entries(layer).filter(([key]) => OPTIONS.some((option) => option.key === key && holds(option))),
  );

export const layerOfScope = (layer: SettingsLayer, scope: OptionInfo['scope']): SettingsLayer =>
  settingsWhere(layer, (option) => option.scope === scope);

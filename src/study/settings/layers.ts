import { pairingProblem } from '../../engine/pairing';
import { PRESETS } from '../../engine/presets';
import { InputError } from '../../formats/errors';
import { DEFAULT_SETTINGS, findOption } from '../options';
import type { OptionInfo, Settings, SettingsLayer, SettingsPatch } from '../types';

/** Keys of a lower layer that lose their meaning when a higher one sets this key. */
const DISPLACES: Readonly<Record<string, readonly string[]>> = {
  threshold: ['exceedances'],
  exceedances: ['threshold'],
  margin: ['marginTune'],
  preset: ['threshold', ...PRESETS.flatMap((preset) => Object.keys(preset.settings))],
};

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
        : (DISPLACES[key] ?? []);
    for (const other of displaced) delete merged[other];
  }
  for (const [key, value] of given) {
    if (value === null) delete merged[key];
    else merged[key] = value;
  }
  return merged;
}

/** Fills a layer up from its preset and the defaults. */
export function resolveSettings(layer: SettingsLayer): Settings {
  const { preset, ...own } = layer;
  const fromPreset = PRESETS.find(({ name }) => name === preset)?.settings ?? {};
  return { ...DEFAULT_SETTINGS, ...overlay(fromPreset, own), ...(preset && { preset }) };
}

/** Refuses an impossible pairing with its reason. */
export function assertPossible(settings: Settings, place: string = ''): void {
  const problem = pairingProblem(settings);
  if (problem) throw new InputError(place + problem);
}

export const layerOfScope = (layer: SettingsLayer, scope: OptionInfo['scope']): SettingsLayer =>
  Object.fromEntries(Object.entries(layer).filter(([key]) => findOption(key)?.scope === scope));

import { InputError } from '../formats/errors';
import { OPTIONS, type SettingsLayer } from '../study/settings/options';
import { parseLayer } from '../study/settings/parse-layer';

const plainSpelling = (key: string): string => key.replace(/[-_. ]/g, '').toLowerCase();

export function assertObject(given: unknown, complaint: string): void {
  if (typeof given !== 'object' || given === null || Symbol.iterator in given) throw new InputError(complaint);
}

/** Refuses a key that is no option, since a typing error would otherwise give the default's p-values. */
export function checkedSettings(given: object): SettingsLayer {
  const { layer, unknown } = parseLayer(given, (key) => key);
  if (unknown.length === 0) return layer;
  const meant = OPTIONS.find(({ key }) => plainSpelling(key) === plainSpelling(unknown[0]));
  throw new InputError(`There is no option "${unknown[0]}".${meant ? ` Write ${meant.key}.` : ''}`);
}

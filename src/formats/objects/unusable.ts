import { InputError } from '../errors';
import { type Field, labelOf } from './fields';
import { rankOf } from './roles';
import { longAxes } from './vector';

/** Why a field is no use, where the user may have meant it to be read. */
export function complaintAbout(field: Field): string | undefined {
  const { value } = field;
  const subject = labelOf(field);
  if (value.kind === 'unreadable') return value.reason && `${subject} ${value.reason}`;
  const most = rankOf(field.name) > 1 ? 1 : 2;
  if (value.kind !== 'numbers' || longAxes(value.shape).length <= most) return undefined;
  return `${subject} has the shape ${value.shape.join(' × ')}. Reshape the observed values to a vector, and the null to permutations × tests.`;
}

/** Reading on without the observed values or the null would mistake something else for them. */
export function refuseUnusable(fields: readonly Field[], file: string): void {
  const complaint = fields.map(complaintAbout).find(Boolean);
  if (complaint) throw new InputError(`${file}: ${complaint}`);
}

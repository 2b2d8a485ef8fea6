import type { Choice } from './settings';

/** Looks a name up in a list. Callers check users' names first, so a miss is a programming error. */
export function choiceNamed<T extends Choice>(list: readonly T[], name: string): T {
  for (const choice of list) if (choice.name === name) return choice;
  throw new RangeError(`"${name}" is not one of ${list.map((choice) => choice.name).join(', ')}.`);
}

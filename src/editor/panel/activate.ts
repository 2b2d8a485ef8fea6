import type { Services } from '../types';

export function activatePanel({ log }: Services): void {
  log.trace('Side panel activated');
}

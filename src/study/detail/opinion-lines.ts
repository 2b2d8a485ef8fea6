import type { OpinionGroup, OpinionRow } from './opinion-types';

const FEWEST_TO_JOIN = 3;

/** A group as it is shown: methods that decline for one reason give it once, in place of their rows. */
export function shownRows({ rows }: OpinionGroup): { rows: OpinionRow[]; reasons: string[] } {
  const declining = rows.filter(({ answer }) => answer === undefined);
  const joined = [...new Set(declining.map(({ detail }) => detail))].filter(
    (reason) => declining.filter(({ detail }) => detail === reason).length >= FEWEST_TO_JOIN,
  );
  const kept = rows.filter(({ answer, detail }) => answer !== undefined || !joined.includes(detail));
  return {
    rows: kept,
    reasons: joined.map((reason) => (kept.length > 0 ? `The others give no p. ${reason}` : reason)),
  };
}

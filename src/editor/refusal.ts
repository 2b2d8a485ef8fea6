/** A command that the user can run in place of the refused one. */
export interface WayOut {
  readonly label: string;
  readonly command: string;
  readonly argument?: unknown;
}

/** Why a command has nothing to do here. Nothing has gone wrong, so it is shown as information and not as an error. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly wayOut?: WayOut,
  ) {
    super(message);
  }
}

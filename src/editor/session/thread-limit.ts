/** Each thread takes memory of its own, however small its file. Few people see more files than this at once. */
const MOST_THREADS = 8;

/** Views ask their questions just after a result comes in, and should find the thread still there. */
const GRACE_MS = 2000;

export interface Sleeper {
  /** Gives up its thread unless that is at work. Returns whether it did. */
  trySleep(): boolean;
}

/** Lets only the files that were used last keep their threads. */
export class ThreadLimit {
  /** The one that was used longest ago comes first. */
  private readonly awake = new Set<Sleeper>();
  private timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly most: number = MOST_THREADS,
    private readonly graceMs: number = GRACE_MS,
  ) {}

  noteUse(sleeper: Sleeper): void {
    this.awake.delete(sleeper);
    this.awake.add(sleeper);
    this.scheduleTrim();
  }

  forget(sleeper: Sleeper): void {
    this.awake.delete(sleeper);
  }

  private scheduleTrim(): void {
    if (this.awake.size > this.most) this.timer ??= setTimeout(() => this.trim(), this.graceMs).unref();
  }

  private trim(): void {
    this.timer = undefined;
    for (const sleeper of [...this.awake].slice(0, -this.most)) if (sleeper.trySleep()) this.forget(sleeper);
    this.scheduleTrim();
  }
}

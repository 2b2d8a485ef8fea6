export interface Sampled<Extra> {
  readonly key: number;
  readonly values: Float64Array;
  readonly extra: Extra;
}

/**
 * A bounded sample of a stream of nulls: those with the smallest keys, as many as fit. With a hash of the null as its key,
 * the sample is as good as random, holds no null twice, and is the same in whatever order the nulls come.
 */
export class NullSample<Extra> {
  /** By ascending key. */
  readonly members: Sampled<Extra>[] = [];
  private held = 0;
  /** The least key that did not fit. Letting a larger one in afterwards would make the sample depend on the order. */
  private ceiling = Infinity;

  constructor(
    private readonly mostNulls: number,
    private readonly mostValues: number = Infinity,
  ) {}

  /** Copies `values` if their key could belong in the sample, and says whether it could. */
  offer(key: number, values: Float64Array, extra: Extra): boolean {
    if (key >= this.ceiling) return false;
    const { members } = this;
    const before = members.findLastIndex((member) => member.key <= key);
    if (members[before]?.key === key) return false;
    members.splice(before + 1, 0, { key, values: values.slice(), extra });
    this.held += values.length;
    while (members.length > this.mostNulls || this.held > this.mostValues) {
      const [last] = members.splice(-1);
      this.held -= last.values.length;
      this.ceiling = last.key;
    }
    return true;
  }
}

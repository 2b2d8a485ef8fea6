import { attempt, coalesce, host, recall, remember } from './context';

/** A larger selection is not worth saving on every scroll. */
const MOST_REMEMBERED = 2000;

export type Gesture = 'only' | 'toggle' | 'extend';

/** The chosen tests, by index, and the keyboard's place in the table, by position. */
export class Selection {
  /** The first is the one that the side panel shows. */
  indices: ReadonlySet<number> = new Set();
  cursor = -1;
  private anchor = -1;
  /** The test under the cursor, by which the cursor finds its row again after sorting. */
  private lead?: number;
  private latest = 0;

  constructor(private readonly onChange: () => void) {}

  /** Takes over a choice made elsewhere. */
  adopt(indices: readonly number[]): void {
    this.latest++;
    this.lead = indices[0];
    this.store(indices);
  }

  choose(indices: readonly number[]): void {
    this.adopt(indices);
    this.publish();
  }

  /** Finds the cursor's row in the present order. */
  async locate(): Promise<void> {
    const { lead, latest } = this;
    const position = lead === undefined ? -1 : await host.request('position', { view: recall().view, index: lead });
    if (position === undefined || latest !== this.latest || position === this.cursor) return;
    this.cursor = this.anchor = position;
    this.onChange();
  }

  /** Moves the cursor alone. */
  move(position: number, index: number | undefined): void {
    this.latest++;
    this.cursor = position;
    this.lead = index;
    this.onChange();
  }

  /** `index` is that row's test, if the row is loaded. */
  pick(position: number, index: number | undefined, gesture: Gesture): void {
    if (gesture !== 'extend' || this.anchor < 0) this.anchor = position;
    this.move(position, index);
    const apply = (range: readonly number[]): void => {
      const ordered = position > this.anchor ? range.toReversed() : range;
      if (gesture !== 'toggle') return this.choose(ordered);
      const others = [...this.indices].filter((other) => other !== range[0]);
      this.choose(this.indices.has(range[0]) ? others : [range[0], ...others]);
      this.lead = range[0];
    };
    if (index !== undefined && this.anchor === position) apply([index]);
    else attempt(this.withRange(Math.min(this.anchor, position), Math.max(this.anchor, position) + 1, apply));
  }

  /** Every test that passes the search and the filters. */
  all(): void {
    attempt(this.withRange(0, Number.MAX_SAFE_INTEGER, (indices) => this.choose(indices)));
  }

  private async withRange(from: number, to: number, use: (indices: readonly number[]) => void): Promise<void> {
    const turn = ++this.latest;
    const indices = await host.request('indices', { view: recall().view, from, to });
    if (indices?.length && turn === this.latest) use(indices);
  }

  private store(indices: readonly number[]): void {
    this.indices = new Set(indices);
    remember({ selection: indices.length > MOST_REMEMBERED ? indices.slice(0, 1) : indices });
    this.onChange();
  }

  private readonly publish = coalesce(() => host.request('select', [...this.indices]));
}

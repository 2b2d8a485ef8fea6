/** How the nulls of a batch's first tests begin. Jobs with one seed agree there, however long each ran. */
export type NullPrefixes = ReadonlyMap<number, Float64Array>;

interface Place {
  readonly test: number;
  readonly at: number;
}

/** A leaf has entries, which no finite value tells apart. A fork sends them on by their value at one place. */
interface TreeNode<Entry> {
  entries: Entry[];
  fork?: Place & { readonly pivot: number } & Readonly<Record<'upTo' | 'above' | 'without', TreeNode<Entry>>>;
}

/** NaN where there is no finite one. */
function valueAt(prefixes: NullPrefixes, { test, at }: Place): number {
  const value = prefixes.get(test)?.[at] ?? NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** A place where the two differ. It moves on with `depth`, since forks at one place cannot part values that are close. */
function differingPlace(pair: readonly NullPrefixes[], depth: number): Place | undefined {
  const places = pair.flatMap((prefixes) => [...prefixes]);
  const longest = Math.max(...places.map(([, values]) => values.length));
  const count = places.length * longest;
  for (let step = 0; step < count; step++) {
    const index = (depth + step) % count;
    const place = { test: places[index % places.length][0], at: Math.floor(index / places.length) };
    if (valueAt(pair[0], place) === valueAt(pair[1], place)) continue;
    if (pair.some((prefixes) => !Number.isNaN(valueAt(prefixes, place)))) return place;
  }
  return undefined;
}

function branchFor<Entry>(prefixes: NullPrefixes, fork: NonNullable<TreeNode<Entry>['fork']>): TreeNode<Entry> {
  const value = valueAt(prefixes, fork);
  return Number.isNaN(value) ? fork.without : value > fork.pivot ? fork.above : fork.upTo;
}

/** A k-d tree of batches' beginnings, so that a new batch is compared with the few that are near it. */
export class PrefixTree<Entry extends { readonly prefixes: NullPrefixes }> {
  private readonly root: TreeNode<Entry> = { entries: [] };

  add(entry: Entry): void {
    let [node, depth] = [this.root, 0];
    for (; node.fork; depth++) node = branchFor(entry.prefixes, node.fork);
    const pair = [...node.entries.slice(0, 1), entry].map(({ prefixes }) => prefixes);
    const place = pair.length > 1 ? differingPlace(pair, depth) : undefined;
    if (!place) return void node.entries.push(entry);
    const pivot = Math.min(...pair.map((prefixes) => valueAt(prefixes, place)).filter(Number.isFinite));
    node.fork = { ...place, pivot, upTo: { entries: [] }, above: { entries: [] }, without: { entries: [] } };
    branchFor(pair[0], node.fork).entries = node.entries;
    branchFor(pair[1], node.fork).entries = [entry];
    node.entries = [];
  }

  /** Groups, each in the order of adding, that hold all entries whose finite values lie within their test's leeway of these. */
  near(prefixes: NullPrefixes, leewayOf: (test: number) => number): (readonly Entry[])[] {
    const groups: Entry[][] = [];
    const waiting = [this.root];
    for (let node = waiting.pop(); node; node = waiting.pop()) {
      const { entries, fork } = node;
      if (entries.length > 0) groups.push(entries);
      if (!fork) continue;
      const [gap, leeway] = [valueAt(prefixes, fork) - fork.pivot, leewayOf(fork.test)];
      waiting.push(fork.without);
      if (!(gap > leeway)) waiting.push(fork.upTo);
      if (!(-gap > leeway)) waiting.push(fork.above);
    }
    return groups;
  }
}

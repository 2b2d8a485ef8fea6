/** Where each 32-bit hash was first seen. A `Map` takes several times as long for a million. */
export class FirstPlaces {
  /** In each slot a hash, and its place plus 1. */
  private readonly slots: Int32Array;
  private readonly shift: number;

  constructor(mostHashes: number) {
    this.shift = Math.clz32(1.5 * mostHashes + 1);
    this.slots = new Int32Array(2 ** (33 - this.shift));
  }

  /** `place` itself, if the hash is new. A place of −1 only looks it up. */
  find(hash: number, place: number): number {
    const { slots } = this;
    let at = 2 * (Math.imul(hash, 0x85ebca6b) >>> this.shift);
    for (; slots[at + 1] !== 0; at = (at + 2) & (slots.length - 1)) if (slots[at] === hash) return slots[at + 1] - 1;
    slots[at] = hash;
    slots[at + 1] = place + 1;
    return place;
  }
}

// Six of whp's algorithms in JavaScript, draw for draw as in reference/whp_reference.
// `rng.integer(min, max)` includes both ends, and gives a BigInt for BigInt bounds.
// `rng.real()` lies in [0, 1). Arguments are not validated.

const repeat = (times, make) => Array.from({ length: times }, () => make());
const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);
const coin = (numerator, denominator, rng) => rng.real() * denominator < numerator;

export function fisherYates(items, rng) {
  for (let last = items.length - 1; last > 0; last--) {
    const chosen = rng.integer(0, last);
    [items[last], items[chosen]] = [items[chosen], items[last]];
  }
}

export function reservoirOne(stream, rng) {
  let seen = 0;
  let kept;
  for (const item of stream) {
    if (coin(1, ++seen, rng)) kept = item;
  }
  return kept;
}

export function reservoirSample(stream, k, rng) {
  let seen = 0;
  const kept = [];
  for (const item of stream) {
    if (++seen <= k) kept.push(item);
    else if (coin(k, seen, rng)) kept[rng.integer(0, k - 1)] = item;
  }
  return kept;
}

export function reservoirWithReplacement(stream, k, rng) {
  let seen = 0;
  const kept = [];
  for (const item of stream) {
    seen++;
    for (let copy = 0; copy < k; copy++) {
      if (coin(1, seen, rng)) kept[copy] = item;
    }
  }
  return kept;
}

// The entries are BigInts: doubles can reject a right product.
export function freivalds(a, b, c, rounds, rng) {
  const times = (matrix, vector) =>
    matrix.map((row) => row.reduce((total, entry, j) => total + entry * vector[j], 0n));
  for (let round = 0; round < rounds; round++) {
    const x = repeat(a.length, () => BigInt(rng.integer(0, 1)));
    const [left, right] = [times(a, times(b, x)), times(c, x)];
    if (left.some((entry, i) => entry !== right[i])) return false;
  }
  return true;
}

// A truly random hash function, which draws a key's bucket when it first meets the key.
function randomFunction(buckets, rng) {
  const values = new Map();
  return (key) => {
    if (!values.has(key)) values.set(key, rng.integer(0, buckets - 1));
    return values.get(key);
  };
}

export class BloomFilter {
  constructor(m, k, rng) {
    this.bits = repeat(m, () => false);
    this.hashes = repeat(k, () => randomFunction(m, rng));
  }
  add(key) {
    for (const h of this.hashes) this.bits[h(key)] = true;
  }
  contains(key) {
    return this.hashes.every((h) => this.bits[h(key)]);
  }
}

export function bloomSize(capacity, errorRate) {
  const m = Math.ceil((-capacity * Math.log(errorRate)) / Math.LN2 ** 2);
  return [m, Math.max(1, Math.round((m / capacity) * Math.LN2))];
}

function carterWegman(buckets, rng) {
  const prime = 2n ** 61n - 1n;
  const a = rng.integer(1n, prime - 1n);
  const b = rng.integer(0n, prime - 1n);
  return (key) => Number(((a * BigInt(key) + b) % prime) % BigInt(buckets));
}

export class CountMinRow {
  constructor(width, rng) {
    this.counters = repeat(width, () => 0);
    this.hash = carterWegman(width, rng);
  }
  add(key, count) {
    this.counters[this.hash(key)] += count;
  }
  estimate(key) {
    return this.counters[this.hash(key)];
  }
}

export class CountMin {
  constructor(width, depth, rng) {
    this.rows = repeat(depth, () => new CountMinRow(width, rng));
  }
  add(key, count) {
    for (const row of this.rows) row.add(key, count);
  }
  estimate(key) {
    return Math.min(...this.rows.map((row) => row.estimate(key)));
  }
}

export function countMinSize(epsilon, delta) {
  return [Math.ceil(2 / epsilon), Math.ceil(-Math.log2(delta))];
}

export class MorrisBase {
  constructor(a, rng) {
    this.a = a;
    this.rng = rng;
    this.x = 0;
  }
  increment() {
    if (coin(1, (1 + this.a) ** this.x, this.rng)) this.x++;
  }
  estimate() {
    return ((1 + this.a) ** this.x - 1) / this.a;
  }
}

export class Morris extends MorrisBase {
  constructor(rng) {
    super(1, rng);
  }
}

export class MorrisMean {
  constructor(q, rng) {
    this.copies = repeat(q, () => new Morris(rng));
  }
  increment() {
    for (const copy of this.copies) copy.increment();
  }
  estimate() {
    return sum(this.copies.map((copy) => copy.estimate())) / this.copies.length;
  }
}

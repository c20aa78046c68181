// whp check similarity --set merge=true -- node examples/javascript/sketches.js
const { createHash, randomBytes } = require("node:crypto");
const serve = require("./serve.js");

class MinHash {
  constructor(hashes, salt) {
    this.salt = salt;
    this.least = new Uint32Array(hashes).fill(2 ** 32 - 1);
  }
  add(key) {
    const options = { outputLength: 4 * this.least.length };
    const bytes = createHash("shake128", options).update(this.salt).update(`${key}`).digest();
    this.least = this.least.map((x, i) => Math.min(x, bytes.readUInt32LE(4 * i)));
  }
  merge(other) {
    this.least = this.least.map((x, i) => Math.min(x, other.least[i]));
  }
  similarity(other) {
    return this.least.filter((x, i) => x === other.least[i]).length / this.least.length;
  }
}

class AllValues {
  values = [];
  add(x) {
    this.values.push(x);
  }
  merge(other) {
    this.values = this.values.concat(other.values);
  }
  quantile(q) {
    this.values.sort((x, y) => x - y);
    return this.values[Math.max(1, Math.ceil(q * this.values.length)) - 1];
  }
}

// One structure from `parts`. `make` gives a new one, and `query` reads one.
function build(parts, make, query, { read = [], tree = false, late = false } = {}) {
  const structures = (late ? parts.slice(0, -1) : parts).map((part, index) => {
    const structure = make();
    for (const item of part) structure.add(item);
    if (part.length > 0 && read.includes(index)) query(structure);
    return structure;
  });
  function merged(some) {
    if (some.length === 1) return some[0];
    const middle = tree ? some.length >> 1 : -1;
    const first = merged(some.slice(0, middle));
    first.merge(merged(some.slice(middle)));
    return first;
  }
  const whole = merged(structures);
  if (late) for (const item of parts.at(-1)) whole.add(item);
  return whole;
}

const trials = {
  similarity({ hashes, a, b, merge }) {
    const salt = randomBytes(8); // one for all the sketches of a trial
    const make = () => new MinHash(hashes, salt);
    const query = (sketch) => sketch.similarity(sketch);
    const [first, second] = [a, b].map((keys) => build(merge ? keys : [keys], make, query, merge));
    return first.similarity(second);
  },
  quantile({ parts, query, merge }) {
    const answers = (sketch) => query.map((q) => sketch.quantile(q));
    return answers(build(parts, () => new AllValues(), answers, merge));
  },
};

serve("Sketches in JavaScript", trials, { merges: true });

// Replays whp's vectors through a port: the range of each draw, their number, and the output.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { inspect } from "node:util";

const ALGORITHMS = ["fisher-yates", "reservoir", "freivalds", "bloom", "count-min", "morris"];

const show = (value) => inspect(value, { depth: null, breakLength: Infinity, compact: true });
const bigInts = (matrix) => matrix.map((row) => row.map(BigInt));

class RecordedDraws {
  constructor(draws) {
    this.draws = draws;
    this.used = 0;
  }
  next(asked) {
    const draw = this.draws[this.used++];
    const recorded = !draw ? "nothing" : "real" in draw ? "a real" : `${draw.min} to ${draw.max}`;
    if (asked !== recorded) {
      throw new Error(`draw ${this.used}: the port asks for ${asked}, the reference ${recorded}`);
    }
    return draw;
  }
  integer(min, max) {
    const { value } = this.next(`${min} to ${max}`);
    return typeof max === "bigint" ? BigInt(value) : Number(value);
  }
  real() {
    return this.next("a real").real;
  }
}

function operate(structure, operations, readState) {
  const answers = operations.map(([method, ...args]) => structure[method](...args) ?? null);
  return { answers, ...readState(structure) };
}

function count(counter, increments) {
  return Array.from({ length: increments }, () => {
    counter.increment();
    return counter.estimate();
  });
}

// For each variant, how its input becomes calls of the port, and those its output.
const drivers = (port) => ({
  fisher_yates: ({ items }, rng) => {
    port.fisherYates(items, rng);
    return items;
  },
  reservoir_one: ({ stream }, rng) => port.reservoirOne(stream, rng),
  reservoir_sample: ({ stream, k }, rng) => port.reservoirSample(stream, k, rng),
  reservoir_with_replacement: ({ stream, k }, rng) => port.reservoirWithReplacement(stream, k, rng),
  freivalds: ({ a, b, c, rounds }, rng) => port.freivalds(...[a, b, c].map(bigInts), rounds, rng),
  BloomFilter: ({ m, k, operations }, rng) =>
    operate(new port.BloomFilter(m, k, rng), operations, ({ bits }) => ({
      ones: bits.flatMap((bit, index) => (bit ? [index] : [])),
    })),
  bloom_size: ({ capacity, error_rate }) => port.bloomSize(capacity, error_rate),
  CountMinRow: ({ width, operations }, rng) =>
    operate(new port.CountMinRow(width, rng), operations, ({ counters }) => ({ counters })),
  CountMin: ({ width, depth, operations }, rng) =>
    operate(new port.CountMin(width, depth, rng), operations, ({ rows }) => ({
      counters: rows.map((row) => row.counters),
    })),
  count_min_size: ({ epsilon, delta }) => port.countMinSize(epsilon, delta),
  Morris: ({ increments }, rng) => count(new port.Morris(rng), increments),
  MorrisBase: ({ a, increments }, rng) => count(new port.MorrisBase(a, rng), increments),
  MorrisMean: ({ q, increments }, rng) => count(new port.MorrisMean(q, rng), increments),
});

function agrees(actual, expected, tolerance) {
  if (typeof expected === "number" && typeof actual === "number") {
    return Math.abs(actual - expected) <= tolerance * Math.abs(expected);
  }
  if (!(expected instanceof Object && actual instanceof Object)) return actual === expected;
  const keys = new Set([...Object.keys(expected), ...Object.keys(actual)]);
  return [...keys].every((key) => agrees(actual[key], expected[key], tolerance));
}

// What went wrong, or null.
function fault(drive, { input, draws, output }, tolerance) {
  const rng = new RecordedDraws(draws);
  try {
    const actual = drive(input, rng);
    if (rng.used !== draws.length) return `the port makes ${rng.used} of ${draws.length} draws`;
    if (agrees(actual, output, tolerance)) return null;
    return `the port gives ${show(actual)}, the reference ${show(output)}`;
  } catch (error) {
    return error.message;
  }
}

function read(path) {
  const bigIntegers = (_, value) =>
    typeof value === "string" && /^-?\d+$/.test(value) ? BigInt(value) : value;
  try {
    const file = JSON.parse(readFileSync(path, "utf8"), bigIntegers);
    if (file.version !== 1) throw new Error(`its version is ${file.version}, not 1`);
    return file;
  } catch (error) {
    throw new Error(`cannot read ${path}: ${error.message}`);
  }
}

// One { variant, catches, fault } for each case.
export function replay(directory, port) {
  const variants = ALGORITHMS.flatMap((name) => read(join(directory, `${name}.json`)).variants);
  return variants.flatMap(({ name, tolerance, cases }) => {
    const drive = drivers(port)[name];
    return cases.map((vector) => ({
      variant: name,
      catches: vector.catches,
      fault: drive ? fault(drive, vector, tolerance) : "this variant has no driver",
    }));
  });
}

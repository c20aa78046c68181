// The whole protocol. `trials` maps each kind to a function from fresh `args` to one result.
const readline = require("node:readline");

module.exports = async function serve(name, trials, { merges = false } = {}) {
  const send = (message) => console.log(JSON.stringify(message));
  let trial;
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const { whp, kind, id, repeat, args } = JSON.parse(line);
    if (whp) {
      trial = trials[kind];
      // Math.random cannot be seeded. With a generator that can, seed it for each request.
      send(trial ? { whp: 1, name, seeded: false, merges } : { whp: 1, error: `no kind ${kind}` });
      continue;
    }
    try {
      send({ id, results: Array.from({ length: repeat }, () => trial(copy(args))) });
    } catch (error) {
      send({ id, error: String(error) });
    }
  }
};

function copy(value) {
  if (Array.isArray(value)) return value.map(copy);
  if (value === null || typeof value !== "object") return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, copy(part)]));
}

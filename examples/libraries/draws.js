// Integers, strings, coins and samples: whp check KIND -- node examples/libraries/draws.js PACKAGE
const serve = require("../javascript/serve.js");

const packages = {
  chance(Chance) {
    const chance = new Chance();
    return { bernoulli: ({ p }) => chance.bool({ likelihood: 100 * p }) };
  },
  lodash: (_) => ({ integer: ({ low, high }) => _.random(low, high) }),
  pandemonium: ({ sampleWithReplacements, weightedReservoirSample }) => ({
    choices: ({ items, k }) => sampleWithReplacements(k, items),
    "weighted-sample": ({ items, weights, k }) =>
      weightedReservoirSample.createWeightedReservoirSample({
        getWeight: (item, position) => weights[position],
      })(k, items),
  }),
  "random-js"({ Random, MersenneTwister19937 }) {
    const random = new Random(MersenneTwister19937.autoSeed());
    return {
      integer: ({ low, high }) => random.integer(low, high),
      bernoulli: ({ p }) => random.bool(p),
    };
  },
  randomstring: ({ generate }) => ({
    string: ({ alphabet, length }) => generate({ charset: alphabet, length }),
  }),
};

const name = process.argv[2];
serve(name, packages[name](require(name)));

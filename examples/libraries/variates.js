// Released npm packages: whp check variate --set law=LAW -- node examples/libraries/variates.js PACKAGE
const serve = require("../javascript/serve.js");

const packages = {
  "d3-random": (d3) => ({
    gamma: (shape, scale) => d3.randomGamma(shape, scale)(),
    binomial: (n, p) => d3.randomBinomial(n, p)(),
    poisson: (lam) => d3.randomPoisson(lam)(),
  }),
  jstat: ({ default: jStat }) => ({
    gamma: (shape, scale) => jStat.gamma.sample(shape, scale),
    poisson: (lam) => jStat.poisson.sample(lam),
  }),
};

const name = process.argv[2];
import(name).then((module) => {
  const laws = packages[name](module);
  serve(name, { variate: ({ law, parameters }) => laws[law](...parameters) });
});

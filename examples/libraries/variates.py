"""Released samplers: whp check variate examples/libraries/variates.py:NAME --set law=LAW"""

import numpy


def _of_numpy(law):
    def sampler(*parameters, size, rng: numpy.random.Generator):
        return getattr(rng, law)(*parameters, size)

    return sampler


numpy_uniform = _of_numpy("uniform")
numpy_normal = _of_numpy("normal")
numpy_exponential = _of_numpy("exponential")
numpy_gamma = _of_numpy("gamma")
numpy_beta = _of_numpy("beta")
numpy_binomial = _of_numpy("binomial")
numpy_poisson = _of_numpy("poisson")
numpy_geometric = _of_numpy("geometric")
numpy_hypergeometric = _of_numpy("hypergeometric")


def random_exponential(scale, rng):
    return rng.expovariate(1 / scale)

"""80,000 draws of the detection model's posterior, exactly and by NumPyro's NUTS."""

import json
import time

import jax
import measure
import numpy as np
import numpyro
import numpyro.distributions as dist

from epibook.models import travellers
from epibook.travellers import inputs

DRAWS, CHAINS = 80_000, 4


def model(cases: np.ndarray, passengers: np.ndarray, level: np.ndarray) -> None:
    log_beta = numpyro.sample("log_beta", dist.Normal(0, travellers.LOG_BETA_SD))
    theta = numpyro.sample("theta", dist.Uniform(0, 1).expand([3]))
    rate = jax.numpy.exp(log_beta) * passengers * jax.numpy.append(theta, 1)[level]
    numpyro.sample("cases", dist.Poisson(rate), obs=cases)


def main() -> None:
    numpyro.set_host_device_count(CHAINS)
    places, rng = inputs.wuhan(), np.random.default_rng(0)
    ours = measure.median_seconds(lambda: travellers.posterior(places, DRAWS, rng), 21)

    level = places["level"].map([*inputs.LEVELS, travellers.REFERENCE].index).to_numpy()
    data = places["cases"].to_numpy(), places["passengers"].to_numpy(), level
    nuts = numpyro.infer.MCMC(
        numpyro.infer.NUTS(model),
        num_warmup=500,
        num_samples=DRAWS // CHAINS,
        num_chains=CHAINS,
        progress_bar=False,
    )
    start = time.perf_counter()
    nuts.run(jax.random.key(0), *data)
    sampled = np.asarray(nuts.get_samples()["theta"])
    theirs = time.perf_counter() - start

    exact = travellers.posterior(places, DRAWS, rng).theta[inputs.LEVELS].to_numpy()
    gap = float(np.abs(exact.mean(axis=0) - sampled.mean(axis=0)).max())
    result = {"exact_seconds": ours, "nuts_seconds": theirs, "largest_gap_in_means": gap}
    print(json.dumps(result | {"speedup": theirs / ours}))


if __name__ == "__main__":
    main()

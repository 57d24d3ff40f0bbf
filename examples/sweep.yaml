# How often a Weibull lifetime outlasts t: exp(-t^shape). All runs use the same random numbers,
# so their differences are far more accurate than their separate errors suggest.
version: 1
seed: 42
n: 1e6
variables:
  life: {cdf: 1 - exp(-x^shape), domain: "0,inf"}
estimate:
  survives: life > t
sweep:
  shape: [0.5, 1, 2]
  t: [0.5, 2]

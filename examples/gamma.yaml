# The wait for the k-th event of a Poisson process is a sum of k exponentials: a gamma variable.
version: 1
seed: 42
n: 1e6
params: {k: 3, rate: 2}
variables:
  wait: {pdf: "rate*exp(-rate*t)", domain: "0,inf", sum_of: k}
estimate:
  mean: wait                     # k/rate = 1.5
  variance: (wait - k/rate)^2    # k/rate^2 = 0.75
  within_one: wait <= 1          # 1 - 5 exp(-2) = 0.323324

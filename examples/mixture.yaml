# F(x) = x/4 + 3x^2/4 on [0, 1], as a mixture of two parts.
version: 1
seed: 42
n: 1e6
variables:
  m:
    mixture:
      - {weight: 0.25, cdf: "x", domain: "0,1"}
      - {weight: 0.75, cdf: "x^2", domain: "0,1"}
estimate:
  mean: m                # 5/8
  below_half: m <= 1/2   # 5/16

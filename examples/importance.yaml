# P(Z > 6) for a standard normal. Counting sees no such row in a million, and can only bound it.
# Drawing from the tail, and weighting by the ratio of the densities, gives four digits.
version: 1
seed: 42
n: 1e6
params: {a: 6}
variables:
  z: {pdf: normpdf(x)}
  y: {pdf: a*exp(-a*(y - a)), domain: "a,inf"}
estimate:
  counted: z > a
  weighted: normpdf(y) / (a*exp(-a*(y - a)))   # 9.86588e-10

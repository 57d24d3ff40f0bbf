# Box and Muller: a Rayleigh radius at a uniform angle has normal coordinates.
version: 1
seed: 42
n: 1e7
params: {sigma: 2}
variables:
  r:     {pdf: "r*exp(-r^2/2)", domain: "0,inf"}
  theta: {pdf: "1/(2*pi)", domain: "0,2*pi"}
  z:     sigma * r * cos(theta)
estimate:
  mean: z                # 0
  variance: z^2          # sigma^2 = 4
  tail: z > 1.96*sigma   # 0.0249979

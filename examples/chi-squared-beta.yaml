# Three squared normals add up to a chi-squared variable with 3 degrees of freedom, and two
# exponentials of mean 2 to one with 4. The first's share of both is Beta(3/2, 2).
version: 1
seed: 42
n: 1e6
variables:
  z1: &normal {pdf: normpdf(x)}
  z2: *normal                    # the same distribution, on a stream of its own
  z3: *normal
  chi3: z1^2 + z2^2 + z3^2
  chi4: {cdf: 1 - exp(-x/2), domain: "0,inf", sum_of: 2}
  share: chi3 / (chi3 + chi4)
estimate:
  chi3_mean: chi3                # 3
  chi3_tail: chi3 > 7.814728     # 0.05, at the tables' critical value
  chi4_mean: chi4                # 4
  beta_mean: share               # 3/7
  beta_below_half: share < 1/2   # 7 sqrt(2)/16 = 0.618718

# A quarter of the unit disc covers pi/4 of the unit square.
version: 1
seed: 42
n: 1e7
variables:
  x: {pdf: "1", domain: "0,1"}
  y: {pdf: "1", domain: "0,1"}
estimate:
  pi: 4 * (x^2 + y^2 < 1)   # 3.14159...

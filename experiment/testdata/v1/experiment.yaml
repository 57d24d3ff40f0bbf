# Version 1 of the file, with every key of its own. This file and the results beside it never change.
version: 1
seed: 18446744073709551615
n: 10_001
params: {sigma: 2, half: sigma/2}
variables:
  z: sigma * r * cos(theta)
  r: {pdf: "r*exp(-r^2/2)", domain: "0,inf"}
  theta: {pdf: "1", domain: [0, 2*pi]}
  wait: {pdf: "exp(-x/s)", domain: "0,inf", param: {s: half}, sum_of: 3}
  die: {table: {1: 1, 2: 1, 6: 2}}
  height: {data: heights.csv, column: cm}
  m:
    mixture:
      - {weight: 0.25, cdf: "x", domain: "0,1"}
      - {weight: 0.75, cdf: "x^2", domain: "0,1"}
estimate:
  tail: z > 1.96*sigma
  total: wait + die + height + m
  never: z > 1000
  tiny: 1e-300 * r
sweep: {sigma: [1, 4]}
output: rows.csv

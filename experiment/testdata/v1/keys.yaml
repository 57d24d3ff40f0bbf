# Version 1 of the file, with every key of a variable in each of its forms. This file never changes.
version: 1
seed: 0x2A
n: 2e4
params: {two: 2, far: .inf}
variables:
  pdf: &wait {pdf: exp(-x), domain: [0, far]}
  logpdf: {logpdf: -x/s, domain: "0,inf", param: s=two}
  cdf: {cdf: x^a, domain: ["0,1"], param: [b=1, a=3*b], strict: yes}
  quantile: {quantile: a*u, params: {a: 3*two}}
  pmf: {pmf: 4^k/k!, domain: k >= 0}
  solved: {pdf: c*x, domain: "0,3", solve: c, strict: true}
  inline: {table: "10:0.1, 20:0.9"}
  labels: {table: {heads: 1, "tails, too": 1}}
  table: {table: weights.csv}
  data: {data: lengths.csv, column: 2, decimal: comma}
  histogram: {histogram: bins.csv}
  curve: {curve: ramp.csv}
  rejected: {pdf: x, domain: [0, 1], method: rejection, proposal: "1", bound: two, squeeze: x^2, rng: pcg}
  alias: *wait
  merged: {<<: *wait, sum_of: 2*two}
  listed: {pdf: a + b, domain: ["a=0,1", "b=0,1"]}
  mapped: {pdf: g*h, domain: {g: [0, 3], h: "0,6"}}
  nested:
    sum_of: 2
    domain: [0, 10]
    method: auto
    strict: no
    mixture:
      - {weight: two, table: "1:1"}
      - weight: 2
        mixture: [{weight: 1, table: "3:1"}, {weight: 1, table: "5:1"}]
  formula: '\frac{pdf}{2}'
estimate:
  pdf: pdf
  logpdf: logpdf
  cdf: cdf
  quantile: quantile
  pmf: pmf
  solved: solved
  inline: inline
  table: table
  data: data
  histogram: histogram
  curve: curve
  rejected: rejected
  alias: alias * pdf
  merged: merged
  listed: a*b
  mapped: g + h
  nested: nested
  formula: formula
sweep:
output: rows.parquet

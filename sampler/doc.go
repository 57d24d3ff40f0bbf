// Package sampler draws random numbers from a distribution that is written as a formula.
//
//	d, err := sampler.PDF("x^2 * exp(-x/s)", sampler.On(0, math.Inf(1)), sampler.Param("s", 2))
//	if err != nil { ... }
//	s := d.Stream(42)
//	x := s.Rand()
//
// A formula needs no mode, bound or normalizing constant. Building a [Distribution] either finds
// all of its mass or fails with the reason: an [*InputError] for text or values that cannot be
// read, a [*RefusalError] for something that is no distribution.
//
// With the default method, the probability at a computed quantile is off by at most 1e-10 of the
// nearer tail's probability, plus 2^-64, give or take 4 ulp of x. Draw i depends only on the
// distribution, the seed and i.
//
// # Errors and notes
//
// Messages are worded for people, and name an option as the command sample does. Most flags are
// the [Option] of the same name, and a flag that states a distribution, such as --pmf, is the
// function of that name:
//
//	--domain 0,inf    Domain("0,inf"), or On(0, math.Inf(1))
//	--param s=2       Param("s", 2)
//	--method root     Method("root")
//	--rng pcg         Generator("pcg")
//
// A --domain for each of several variables means [JointPDF]. What the command prints as notes, such
// as that the mass was not 1, is in [Distribution.Notes].
package sampler

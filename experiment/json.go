package experiment

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/variate/variate/internal/datafile"
	"github.com/variate/variate/internal/interval"
	"github.com/variate/variate/internal/output"
	"github.com/variate/variate/internal/tally"
)

const (
	// resultVersion rises only if a reader that ignores unknown keys would go wrong. Every older
	// version stays readable: testdata holds a file of each.
	resultVersion = 1
	// maxResultBytes is several times what maxCells estimates take.
	maxResultBytes = 256 << 20
)

// The stored form of a result. A pointer tells a missing key from a zero.
type (
	storedResult struct {
		Version int         `json:"version"`
		Release string      `json:"release"`
		Digest  string      `json:"digest"`
		Seed    *uint64     `json:"seed"`
		N       uint64      `json:"n"`
		Shard   uint64      `json:"shard"`
		Shards  uint64      `json:"shards"`
		Runs    []storedRun `json:"runs"`
	}
	storedRun struct {
		Params    map[string]number `json:"params"`
		N         uint64            `json:"n"`
		Estimates storedEstimates   `json:"estimates"`
	}
	storedEstimate struct {
		name   string
		Mean   number        `json:"mean"`
		StdErr number        `json:"stderr"`
		CI95   [2]number     `json:"ci95"`
		Range  *[2]number    `json:"range"`
		Tally  *tally.Stored `json:"tally"`
	}
)

// A number is an [output.JSONNumber] that can be read back.
type number float64

func (x number) MarshalJSON() ([]byte, error) { return output.JSONNumber(x).MarshalJSON() }

func (x *number) UnmarshalJSON(data []byte) error {
	switch string(data) {
	case "null":
		*x = number(math.NaN())
	case `"inf"`:
		*x = number(math.Inf(1))
	case `"-inf"`:
		*x = number(math.Inf(-1))
	default:
		return json.Unmarshal(data, (*float64)(x))
	}
	return nil
}

// storedEstimates is an object by name that keeps its order, as a map would not.
type storedEstimates []storedEstimate

func (s storedEstimates) MarshalJSON() ([]byte, error) {
	var members []string
	for _, e := range s {
		name, _ := json.Marshal(e.name) // a string always encodes
		value, err := json.Marshal(e)
		if err != nil {
			return nil, err
		}
		members = append(members, string(name)+":"+string(value))
	}
	return []byte("{" + strings.Join(members, ",") + "}"), nil
}

func (s *storedEstimates) UnmarshalJSON(data []byte) error {
	decoder := json.NewDecoder(bytes.NewReader(data))
	if opening, err := decoder.Token(); err != nil || opening != json.Delim('{') {
		return errors.New("the estimates are not an object")
	}
	for decoder.More() {
		name, err := decoder.Token()
		if err != nil {
			return err
		}
		e := storedEstimate{name: fmt.Sprint(name)}
		if err := decoder.Decode(&e); err != nil {
			return err
		}
		*s = append(*s, e)
	}
	return nil
}

// MarshalJSON implements [json.Marshaler].
func (r Result) MarshalJSON() ([]byte, error) {
	stored := storedResult{resultVersion, r.Release, r.Digest, &r.Seed, r.N, r.Shard, r.Shards, nil}
	for _, run := range r.Runs {
		s := storedRun{Params: map[string]number{}, N: run.N}
		for name, x := range run.Params {
			s.Params[name] = number(x)
		}
		for _, e := range run.Estimates {
			s.Estimates = append(s.Estimates, storedEstimate{
				e.Name, number(e.Mean), number(e.StdErr), [2]number{number(e.Low), number(e.High)},
				&[2]number{number(e.possible.Lo), number(e.possible.Hi)}, new(e.tally.Store()),
			})
		}
		stored.Runs = append(stored.Runs, s)
	}
	return json.Marshal(stored)
}

// UnmarshalJSON implements [json.Unmarshaler]. It refuses a result that is not whole.
func (r *Result) UnmarshalJSON(data []byte) error {
	var head struct{ Version int }
	if err := json.Unmarshal(data, &head); err == nil && head.Version > resultVersion {
		return fmt.Errorf("a result of version %d needs a newer release; this one reads version %d", head.Version, resultVersion)
	}
	var stored storedResult
	if err := json.Unmarshal(data, &stored); err != nil {
		if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
			err = fmt.Errorf("%s cannot be %s", cmp.Or(mismatch.Field, "it"), mismatch.Value)
		}
		return fmt.Errorf("this is not a result of sample run --json: %w", err)
	}
	if stored.Version < 1 || stored.Digest == "" || stored.Seed == nil {
		return errors.New("this is not a result of sample run --json: it lacks the version, the digest or the seed")
	}
	read := Result{Release: stored.Release, Digest: stored.Digest, Seed: *stored.Seed, N: stored.N, Shard: stored.Shard, Shards: stored.Shards}
	for _, s := range stored.Runs {
		run, err := s.restore()
		if err != nil {
			return err
		}
		read.Runs = append(read.Runs, run)
	}
	*r = read
	return r.checkWhole()
}

func (s storedRun) restore() (Run, error) {
	run := Run{Params: map[string]float64{}, N: s.N}
	for name, x := range s.Params {
		run.Params[name] = float64(x)
	}
	for _, e := range s.Estimates {
		if e.Tally == nil || e.Range == nil {
			return run, fmt.Errorf("estimate %q lacks the tally or the range that merging needs", e.name)
		}
		t, ok := e.Tally.Restore(s.N)
		// The mean is stored for people. That it follows from the tally shows that neither is damaged.
		const slack = 1e-12 // of the largest value: a tool that rewrites JSON may keep only 15 digits
		if !ok || s.N > 0 && !(math.Abs(t.Mean()-float64(e.Mean)) <= slack*max(-t.Min, t.Max)) {
			return run, fmt.Errorf("the result is damaged or cut short: the figures of estimate %q do not fit %d rows", e.name, s.N)
		}
		run.Estimates = append(run.Estimates, newEstimate(e.name, t, interval.Of(float64(e.Range[0]), float64(e.Range[1]))))
	}
	return run, nil
}

// ReadResult reads the JSON of a result from a file. One that is not whole is an [*Error].
func ReadResult(path string) (*Result, error) {
	data, err := readAtMost(path, maxResultBytes+1)
	if err != nil {
		return nil, err
	}
	r := &Result{}
	if err := r.decode(data); err != nil {
		return nil, &Error{File: path, Err: err}
	}
	r.source = path
	return r, nil
}

func (r *Result) decode(data []byte) error {
	if len(data) > maxResultBytes {
		return fmt.Errorf("this is not a result: it is larger than %d MB", maxResultBytes>>20)
	}
	text, err := datafile.Text(data) // PowerShell's > writes UTF-16
	if err != nil {
		return errors.New("this is not a result of sample run --json: it is not text")
	}
	decoder := json.NewDecoder(strings.NewReader(strings.TrimSpace(text)))
	err = decoder.Decode(r)
	switch syntax, _ := errors.AsType[*json.SyntaxError](err); {
	case errors.Is(err, io.EOF):
		return errors.New("the file is empty, so its shard was cut short; run that again")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errors.New("the result is cut short; run that shard again")
	case syntax != nil:
		return fmt.Errorf("this is not JSON (%w); a shard's result is what sample run --json prints on standard output", syntax)
	case err == nil && decoder.More():
		return errors.New("more follows the result; give each shard a file of its own")
	}
	return err
}

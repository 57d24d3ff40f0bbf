package experiment

// Nothing that this file computes may ever change: stored results and published figures rest on it.

import (
	"crypto/sha256"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"strings"

	"github.com/variate/variate/internal/recipe"
)

// streamSeed returns the seed of a variable's own stream, or of one term of its sum, from 0: the
// first 8 bytes of the SHA-256 of the seed, the term and the name, all numbers as 8 bytes little-endian.
func streamSeed(seed, term uint64, name string) uint64 {
	message := binary.LittleEndian.AppendUint64(binary.LittleEndian.AppendUint64(nil, seed), term)
	sum := sha256.Sum256(append(message, name...))
	return binary.LittleEndian.Uint64(sum[:])
}

// digest hashes the texts of a file, in an order of its own, with data files by their content.
func digest(file *recipe.File, dir string) (string, error) {
	var items []string
	add := func(texts ...string) {
		for i := range texts {
			texts[i] = recipe.Token(texts[i])
		}
		items = append(items, strings.Join(texts, ""))
	}
	var failure error
	byContent := func(d *recipe.Drawn, setting recipe.Entry) string {
		source, _ := d.Description.Source()
		path := d.Description.File(dir)
		if setting.Name != source || path == "" {
			return setting.Text
		}
		sum, err := fileDigest(path)
		failure = errors.Join(failure, err)
		return sum
	}
	for _, v := range file.Variables {
		if v.Drawn == nil {
			add("formula", v.Name, v.Text)
		} else {
			add("drawn", v.Name, v.Drawn.SumOf.Text, v.Drawn.Canonical(byContent))
		}
	}
	for _, estimate := range file.Estimates {
		add("estimate", estimate.Name, estimate.Text)
	}
	for _, param := range file.Params {
		add("param", param.Name, param.Text)
	}
	for _, axis := range file.Sweep {
		texts := []string{"sweep", axis[0].Name}
		for _, value := range axis {
			texts = append(texts, value.Text)
		}
		add(texts...)
	}
	slices.Sort(items)
	return fmt.Sprintf("sha256:%x", sha256.Sum256([]byte(strings.Join(items, "\n")))), failure
}

func fileDigest(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }() // it was only read
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("sha256:%x", hash.Sum(nil)), err
}

// Package output writes rows of numbers or labels in the formats that the command offers.
//
// [Write] computes and encodes blocks of rows in parallel and writes them in order, in bounded
// memory. [Save] gives it a file that takes the place of the old one only when it is whole.
package output

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"
)

// A Column is a named series of numbers or, if it has labels, of indices into them.
type Column struct {
	Name   string
	Labels []string
}

// A Format is one way to write rows.
type Format struct {
	Name   string
	Binary bool // unfit for a terminal

	extensions  []string
	numbersOnly bool
	// start writes what comes before the rows.
	start func(w io.Writer, columns []Column, rows uint64) (encoder, error)
}

// formats is the one place to add a format. The first is the default.
var formats = []Format{
	{Name: "text", extensions: []string{".txt"}, start: startText},
	{Name: "csv", extensions: []string{".csv"}, start: startCSV},
	{Name: "tsv", extensions: []string{".tsv"}, start: startTSV},
	{Name: "jsonl", extensions: []string{".jsonl", ".ndjson"}, start: startJSONLines},
	{Name: "f64", extensions: []string{".f64", ".bin"}, Binary: true, numbersOnly: true, start: startRaw},
	{Name: "npy", extensions: []string{".npy"}, Binary: true, numbersOnly: true, start: startNPY},
	{Name: "parquet", extensions: []string{".parquet", ".pq"}, Binary: true, start: startParquet},
}

// foreign lists extensions that promise a format we do not write. Text under such a name would
// only fail later, in the program that opens it.
var foreign = []string{
	".json", ".xlsx", ".xls", ".ods", ".npz", ".h5", ".hdf5", ".mat", ".rds", ".root", ".feather", ".arrow",
	".pkl", ".gz", ".zip", ".zst", ".xz", ".bz2",
}

// An encoder turns blocks into the rest of one file. A block holds a slice for each column.
type encoder interface {
	// encode appends the block's bytes to buf. It runs on many blocks at once.
	encode(buf []byte, block [][]float64) []byte
	// write is given each block, and what encode made of it, in order.
	write(encoded []byte, block [][]float64) error
	// finish writes what comes after the rows.
	finish() error
}

// verbatim is the part of an encoder whose blocks go to the file as they are, with no trailer.
type verbatim struct{ w io.Writer }

func (v verbatim) write(encoded []byte, _ [][]float64) error {
	_, err := v.w.Write(encoded)
	return err
}

func (verbatim) finish() error { return nil }

// Names returns the names of the formats.
func Names() []string {
	names := make([]string, len(formats))
	for i, f := range formats {
		names[i] = f.Name
	}
	return names
}

// Choose returns the format called name or, if name is empty, the one that path's extension stands for.
// Any other path, or none, gets text.
func Choose(name, path string) (Format, error) {
	extension := strings.ToLower(filepath.Ext(path))
	for _, f := range formats {
		if strings.EqualFold(name, f.Name) || name == "" && slices.Contains(f.extensions, extension) {
			return f, nil
		}
	}
	choices := strings.Join(Names(), ", ")
	switch {
	case name != "":
		return Format{}, fmt.Errorf("unknown format %q; the formats are %s", name, choices)
	case slices.Contains([]string{".png", ".svg", ".pdf"}, extension):
		return Format{}, fmt.Errorf("cannot write %s files; the formats are %s, and figures come from sample plot", extension, choices)
	case slices.Contains(foreign, extension):
		return Format{}, fmt.Errorf("cannot write %s files; the formats are %s", extension, choices)
	}
	return formats[0], nil
}

// Holds returns an error if f cannot hold the columns.
func (f Format) Holds(columns []Column) error {
	for _, c := range columns {
		if f.numbersOnly && c.Labels != nil {
			return fmt.Errorf("the %s format cannot hold labels, only numbers; use text, csv, jsonl or parquet", f.Name)
		}
	}
	return nil
}

package output

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"codeberg.org/sbinet/npyio/npy"
	"github.com/parquet-go/parquet-go"
)

// fixed returns rows that hold the given values, a slice for each column.
func fixed(columns []Column, values ...[]float64) Rows {
	fill := Filler(func(first uint64, block [][]float64) error {
		for i := range block {
			copy(block[i], values[i][first:])
		}
		return nil
	})
	return Rows{Columns: columns, Count: uint64(len(values[0])), NewFiller: func() Filler { return fill }}
}

func counting(n uint64) Rows {
	fill := func(first uint64, block [][]float64) error {
		for i := range block[0] {
			block[0][i] = float64(first+uint64(i)) / 7
		}
		return nil
	}
	return Rows{Columns: []Column{{Name: "x"}}, Count: n, NewFiller: func() Filler { return fill }}
}

func write(w io.Writer, name string, rows Rows) error {
	format, err := Choose(name, "")
	if err != nil {
		return err
	}
	return Write(context.Background(), w, format, rows)
}

func written(t *testing.T, name string, rows Rows) string {
	t.Helper()
	var buf bytes.Buffer
	if err := write(&buf, name, rows); err != nil {
		t.Fatal(err)
	}
	return buf.String()
}

func TestLineFormats(t *testing.T) {
	columns := []Column{{Name: "z"}, {Name: "=a b", Labels: []string{`say "hi", <é>`, "=1+1", "two\nlines"}}}
	rows := fixed(columns, []float64{0.5, math.Inf(-1), math.NaN()}, []float64{0, 1, 2})
	for name, want := range map[string]string{
		"text": "0.5\tsay \"hi\", <é>\n-inf\t=1+1\nnan\t\"two\\nlines\"\n",
		"csv":  "z,\"'=a b\"\n0.5,\"say \"\"hi\"\", <é>\"\n-inf,\"'=1+1\"\nnan,\"two\nlines\"\n",
		"jsonl": `{"z":0.5,"=a b":"say \"hi\", <é>"}` + "\n" + `{"z":"-inf","=a b":"=1+1"}` + "\n" +
			`{"z":null,"=a b":"two\nlines"}` + "\n",
	} {
		if got := written(t, name, rows); got != want {
			t.Errorf("%s: got\n%s\nwant\n%s", name, got, want)
		}
	}
	for _, name := range []string{"f64", "npy"} {
		var buf bytes.Buffer
		if err := write(&buf, name, rows); err == nil || !strings.Contains(err.Error(), "labels") || buf.Len() > 0 {
			t.Errorf("%s with labels: wrote %d bytes, error %v", name, buf.Len(), err)
		}
	}
}

func TestLooksLive(t *testing.T) {
	for text, want := range map[string]bool{
		"=A1": true, "+cmd": true, "-2+3": true, "@SUM(A1)": true, "\t=1": true, " =1": true, "'=1": true, "＝1": true,
		"": false, "-1.5": false, "+": false, "A+": false, "a=b": false, "'tis": false,
	} {
		if LooksLive(text) != want {
			t.Errorf("LooksLive(%q) is not %v", text, want)
		}
	}
}

func TestNPYReadsBack(t *testing.T) {
	file := written(t, "npy", fixed([]Column{{Name: "x"}, {Name: "y"}}, []float64{1, 2, 3}, []float64{0.1, 0.2, 0.3}))
	r, err := npy.NewReader(strings.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	var got []float64
	err = r.Read(&got)
	if err != nil || !slices.Equal(r.Header.Descr.Shape, []int{3, 2}) || !slices.Equal(got, []float64{1, 0.1, 2, 0.2, 3, 0.3}) {
		t.Errorf("got %v of shape %v, error %v", got, r.Header.Descr.Shape, err)
	}
	if header := len(file) - 6*8; header%64 != 0 {
		t.Errorf("the header has %d bytes, which does not align the values", header)
	}
}

func TestParquetReadsBack(t *testing.T) {
	type row struct {
		Z    string  `parquet:"z"`
		X    float64 `parquet:"x"`
		Side string  `parquet:"side"`
	}
	const n = heldBytes/8 + 50_000 // two row groups
	labels := []string{"a", "=é", "c"}
	indices, xs, want := make([]float64, n), make([]float64, n), make([]row, n)
	for i := range want {
		indices[i], xs[i] = float64(i/5%3), float64(i)/7
		want[i] = row{labels[i/5%3], xs[i], "only"}
	}
	file := written(t, "parquet", fixed([]Column{{"z", labels}, {Name: "x"}, {"side", []string{"only"}}}, indices, xs, make([]float64, n)))
	got, err := parquet.Read[row](strings.NewReader(file), int64(len(file)))
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("read %d rows that differ, error %v", len(got), err)
	}
}

func TestBytesDoNotDependOnThreads(t *testing.T) {
	for _, name := range Names() {
		for _, n := range []uint64{0, 1, 70_001} {
			rows := counting(n)
			rows.Threads = 1
			want := written(t, name, rows)
			for _, serial := range []bool{false, true} {
				var counted uint64
				rows.Threads, rows.Serial, rows.Progress = 7, serial, func(rows uint64) { counted += rows }
				if written(t, name, rows) != want || counted != n {
					t.Errorf("%d rows of %s differ on 7 threads (serial: %v); progress counted %d", n, name, serial, counted)
				}
			}
		}
	}
}

func TestEarliestErrorWins(t *testing.T) {
	rows := counting(1000)
	rows.Block, rows.Threads = 10, 8
	rows.NewFiller = func() Filler {
		return func(first uint64, _ [][]float64) error {
			if first >= 30 {
				return fmt.Errorf("row %d", first)
			}
			return nil
		}
	}
	var buf bytes.Buffer
	if err := write(&buf, "f64", rows); err == nil || err.Error() != "row 30" || buf.Len() != 30*8 {
		t.Errorf("got %v after %d bytes", err, buf.Len())
	}
}

func TestCancellingEndsAnEndlessWrite(t *testing.T) {
	stopped := errors.New("stopped")
	ctx, cancel := context.WithCancelCause(t.Context())
	rows := counting(math.MaxUint64)
	rows.Progress = func(uint64) { cancel(stopped) }
	if err := Write(ctx, io.Discard, formats[0], rows); !errors.Is(err, stopped) {
		t.Errorf("got %v", err)
	}
}

func TestMemoryIsBounded(t *testing.T) {
	if testing.Short() {
		t.Skip("writes 80 MB")
	}
	for _, name := range []string{"npy", "parquet"} {
		rows := counting(1e7)
		rows.Threads = 1000
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		err := write(io.Discard, name, rows)
		runtime.ReadMemStats(&after)
		if total := (after.TotalAlloc - before.TotalAlloc) >> 20; err != nil || total > 48 {
			t.Errorf("%s allocated %d MB in all, error %v", name, total, err)
		}
	}
}

func TestChoose(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "text"}, {"", "a.dat", "text"}, {"", "A.NPY", "npy"}, {"CSV", "a.npy", "csv"}, {"jsonl", "a.json", "jsonl"},
		{"", "a.xlsx", ""}, {"", "a.csv.gz", ""}, {"xml", "", ""},
	} {
		if got, err := Choose(c[0], c[1]); got.Name != c[2] || (err != nil) != (c[2] == "") {
			t.Errorf("Choose(%q, %q) = %q, %v", c[0], c[1], got.Name, err)
		}
	}
}

func BenchmarkWrite(b *testing.B) {
	for _, name := range Names() {
		b.Run(name, func(b *testing.B) {
			rows := counting(uint64(b.N))
			rows.Threads = 1
			if err := write(io.Discard, name, rows); err != nil {
				b.Fatal(err)
			}
		})
	}
}

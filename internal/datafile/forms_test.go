package datafile

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"codeberg.org/sbinet/npyio/npy"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/variate/variate/internal/output"
)

type form = func(string) string

func replacing(pairs ...string) form { return strings.NewReplacer(pairs...).Replace }

func encoded(e encoding.Encoding) form {
	return func(text string) string {
		text, _ = e.NewEncoder().String(text)
		return text
	}
}

// The ways to save a clean CSV file come in layers, of which each file has one.
var (
	cellForms = map[string]form{
		"commas":         replacing(),
		"comma, space":   replacing(",", ", "),
		"semicolons":     replacing(",", ";"),
		"decimal commas": replacing(",", ";", ".", ","),
		"tabs":           replacing(",", "\t"),
		"tabs, commas":   replacing(",", "\t", ".", ","),
		"spaces":         replacing(",", "   ", "\n", "\n  "),
		"spaces, commas": replacing(",", " ", ".", ","),
		"empty column":   replacing("\n", ",\n"),
		"quotes":         func(s string) string { return regexp.MustCompile(`[^,\n]+`).ReplaceAllString(s, `"$0"`) },
		"quoted commas": func(s string) string {
			return replacing(".", ",")(regexp.MustCompile(`[^,\n]+`).ReplaceAllString(s, `"$0"`))
		},
	}
	rowForms = map[string]form{
		"header":      replacing(),
		"no header":   func(s string) string { return s[strings.Index(s, "\n")+1:] },
		"title":       func(s string) string { return "Survey of 2024, part 2\n\n" + s },
		"comments":    func(s string) string { return "# made by hand; \"v2\n# 3,4\n" + s + "# end\n" },
		"empty rows":  func(s string) string { return "\n" + strings.ReplaceAll(s, "\n", "\n\n") },
		"no last end": strings.TrimSpace,
	}
	byteForms = map[string]form{
		"UTF-8":           replacing(),
		"BOM":             func(s string) string { return bom + replacing("\n", "\r\n")(s) },
		"CR":              replacing("\n", "\r"),
		"UTF-16LE":        encoded(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)),
		"UTF-16BE":        encoded(unicode.UTF16(unicode.BigEndian, unicode.UseBOM)),
		"UTF-16LE no BOM": encoded(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)),
		"UTF-16BE no BOM": encoded(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)),
		"UTF-32":          encoded(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)),
		"Windows-1252":    encoded(charmap.Windows1252),
	}
)

func TestEveryKindInEveryForm(t *testing.T) {
	for _, kind := range []struct {
		read        func(File) (*Data, error)
		clean, want string
	}{
		{File.Observations, "größe\n1.5\n-2\n0.25\n", "1.5; -2; 0.25"},
		{File.Table, "value,weight\n10,0.5\n-2.5,1.25\n30,2\n", "10 0.5; -2.5 1.25; 30 2"},
		{File.Table, "drink,share\ncafé,0.5\nthé,1.25\n€,2\n", "'café' 0.5; 'thé' 1.25; '€' 2"},
		{File.Histogram, "low,high,count\n0,0.5,3\n0.5,2,10\n4,4.5,1\n", "0 0.5 3; 0.5 2 10; 4 4.5 1"},
		{File.Curve, "x,density\n-1,0\n0.5,1.5\n2,0.25\n", "-1 0; 0.5 1.5; 2 0.25"},
	} {
		for cellName, cells := range cellForms {
			for rowName, rows := range rowForms {
				for byteName, encode := range byteForms {
					data, err := kind.read(File{Path: "-", Stdin: strings.NewReader(encode(rows(cells(kind.clean))))})
					if err != nil || show(data) != kind.want {
						t.Errorf("%s, %s, %s: %q gave %v, %v", cellName, rowName, byteName, rows(cells(kind.clean)), data, err)
						break
					}
				}
			}
		}
	}
}

func TestText(t *testing.T) {
	const want = "a: café\n\nb: 2\n"
	for name, encode := range byteForms {
		if got, err := Text([]byte(encode(want))); got != want || err != nil {
			t.Errorf("%s: got %q, %v", name, got, err)
		}
	}
	if _, err := Text([]byte("\x7FELF\x00\x00\x00")); err == nil {
		t.Error("a binary file passed for text")
	}
}

func TestLinesAreCountedAcrossChunks(t *testing.T) {
	text := strings.Repeat("1.5\r\n", 3000) + "oops\r\n"
	data, err := File{Path: "-", Stdin: iotest.OneByteReader(strings.NewReader(text))}.Observations()
	reading{want: "error", says: "line 3001:"}.check(t, data, err)
}

func save(tb testing.TB, name string, columns []output.Column, values ...[]float64) []byte {
	tb.Helper()
	fill := output.Filler(func(first uint64, block [][]float64) error {
		for i := range block {
			copy(block[i], values[i][first:])
		}
		return nil
	})
	format, _ := output.Choose(name, "")
	var buf bytes.Buffer
	rows := output.Rows{Columns: columns, Count: uint64(len(values[0])), NewFiller: func() output.Filler { return fill }}
	if err := output.Write(context.Background(), &buf, format, rows); err != nil {
		tb.Fatal(err)
	}
	return buf.Bytes()
}

func normals(n int) []float64 {
	random, xs := rand.New(rand.NewPCG(1, 2)), make([]float64, n)
	for i := range xs {
		xs[i] = random.NormFloat64()
	}
	return xs
}

func TestReadsAllThatWeWrite(t *testing.T) {
	for _, name := range output.Names() {
		for _, values := range [][][]float64{{normals(3000)}, {{3, 0, 1, 12}}, {normals(2), {1e-300, 7}}} {
			columns := []output.Column{{Name: "y"}, {Name: "x"}}[:len(values)]
			file := File{Path: "-", Stdin: bytes.NewReader(save(t, name, columns, values...))}
			data, err := file.Numbers([]string{"y", "x"}[:len(values)]...)
			if err != nil || !slices.EqualFunc(data.Columns, values, func(c Column, want []float64) bool { return slices.Equal(c.Values, want) }) {
				t.Errorf("%s, %d rows: the values differ, error %v", name, len(values[0]), err)
			}
		}
	}
	labels := []string{"a, b", "=1+1", "'=2", `say "hi"`, "7", "NA", "#1", "[a]", "x"}
	indices := []float64{0, 1, 2, 3, 4, 5, 6, 7, 8, 0}
	for _, name := range []string{"text", "csv", "tsv", "jsonl", "parquet"} {
		file := File{Path: "-", Stdin: bytes.NewReader(save(t, name, []output.Column{{Name: "x", Labels: labels}}, indices))}
		if data, err := file.Labels(labels); err != nil || !slices.Equal(data.Columns[0].Values, indices) {
			t.Errorf("labels in %s: got %v, %v", name, data, err)
		}
	}
}

func npyFile(descr, fortran, shape, values string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", descr, fortran, shape)
	return npyMagic + "\x01\x00" + string([]byte{byte(len(header)), 0}) + header + values
}

func TestOtherProgramsFormats(t *testing.T) {
	var singles, packed bytes.Buffer
	zipper := gzip.NewWriter(&packed)
	fmt.Fprint(zipper, "1\n2\n")
	for _, err := range []error{
		npy.Write(&singles, []float32{0.5, -2}), zipper.Close(),
	} {
		if err != nil {
			t.Fatal(err)
		}
	}
	checkReadings(t, File.Observations, []reading{
		{singles.String(), "", "0.5; -2", ""},
		{singles.String()[:singles.Len()-1], "", "error", "row 2: the file is cut short"},
		{singles.String() + singles.String(), "", "error", "joined"},
		{npyFile(">i2", "False", "(2,)", "\xFF\xFE\x01\x00"), "", "-2; 256", ""},
		{npyFile("|u1", "True", "(2, 2)", "\x01\x02\x03\x04"), "2", "3; 4", ""},
		{npyFile("|u1", "False", "(2, 2)", "\x01\x02\x03\x04"), "2", "2; 4", ""},
		{npyFile("<f8", "False", "(99999999999999,)", ""), "", "error", "cut short"},
		{npyFile("|O", "False", "(2,)", ""), "", "error", "plain numbers"},
		{npyFile("<f8", "False", "(2, 2, 2)", ""), "", "error", "dimensions"},
		{packed.String(), "", "1; 2", ""},
		{packed.String()[:packed.Len()-5], "", "error", "damaged"},
		{`{"id": "a", "h": 1.5}` + "\n\n" + `{"h": null}` + "\n" + `{"h": 2, "id": "b"}`, "", "1.5; 2", "1 missing value"},
		{`{"h":1}` + "\n" + `{"h":2`, "", "error", "line 2"},
	})
}

func BenchmarkRead(b *testing.B) {
	for _, name := range output.Names() {
		b.Run(name, func(b *testing.B) {
			file := save(b, name, []output.Column{{Name: "x"}}, normals(b.N+1))
			b.ResetTimer()
			if _, err := (File{Path: "-", Stdin: bytes.NewReader(file)}).Observations(); err != nil {
				b.Fatal(err)
			}
		})
	}
}

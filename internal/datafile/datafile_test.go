package datafile

import (
	"errors"
	"fmt"
	"strings"
	"testing"

	"github.com/variate/variate/internal/output"
)

// show prints the rows of data as "1 a; 2 b", with labels in quotes.
func show(data *Data) string {
	var rows []string
	for i := range data.Columns[0].Values {
		var cells []string
		for _, c := range data.Columns {
			if c.Labels != nil {
				cells = append(cells, "'"+c.Labels[int(c.Values[i])]+"'")
			} else {
				cells = append(cells, output.Number(c.Values[i]))
			}
		}
		rows = append(rows, strings.Join(cells, " "))
	}
	return strings.Join(rows, "; ")
}

// A reading is a file and what must come of it: rows, or "error"; and words of the notes or of the error.
type reading struct{ text, column, want, says string }

func (r reading) check(t *testing.T, data *Data, err error) {
	t.Helper()
	got, said := "error", fmt.Sprint(err)
	if err == nil {
		got, said = show(data), strings.Join(data.Notes, "\n")
	} else if _, ok := errors.AsType[*Error](err); !ok {
		t.Errorf("%q: %v is no *Error", r.text, err)
	}
	if got != r.want || !strings.Contains(said, r.says) || r.says == "" && said != "" {
		t.Errorf("%.200q, column %q:\n got %s (%s)\nwant %s (%s)", r.text, r.column, got, said, r.want, r.says)
	}
}

func checkReadings(t *testing.T, read func(File) (*Data, error), readings []reading) {
	t.Helper()
	for _, r := range readings {
		data, err := read(File{Path: "-", Stdin: strings.NewReader(r.text), Column: r.column})
		r.check(t, data, err)
	}
}

func TestNumerals(t *testing.T) {
	checkReadings(t, File.Observations, []reading{
		{"+1\n−2\n.5\n5.\n1E3\n1.5D-2\n25%\n$3\n007", "", "1; -2; 0.5; 5; 1000; 0.015; 0.25; 3; 7", ""},
		{"h\n1,5\n2,25", "", "1.5; 2.25", "since the header has one name"},
		{"Title\n\n1,5\n2,25", "", "error", "ambiguous"},
		{"#,h\n1,5\n2,25", "h", "5; 25", ""},
		{"1,5\n2\n", "", "1.5; 2", ""},
		{"1,5\n2,05\n", "", "1.5; 2.05", ""},
		{"1,5\n2,25\n", "", "error", "line 1: \"1,5\" is ambiguous"},
		{"1,5\n2,25\n", "2", "5; 25", ""},
		{"a,b\n1,5\n2,25\n", "", "error", `pick one with --column: "a", "b"`},
		{"h\n1,234.5\n1,234,567\n2,000", "", "1234.5; 1234567; 2000", "took 2,000 for thousands"},
		{"h\n2.000\n1.234,5\n1 234,5\n1\u202F000", "", "2000; 1234.5; 1234.5; 1000", "took 2.000 for thousands"},
		{"h\n1,234\n0,5", "", "1.234; 0.5", "one number"},
		{"1.234\n2.345", "", "1.234; 2.345", ""},
		{"h\n\"1,234\"\n\"2,345\"", "", "error", "line 2: \"1,234\" is ambiguous"},
		{"id;h\na;1,234\nb;2,345", "", "1.234; 2.345", "took the comma in 1,234 for a decimal mark"},
		{"h\n1.5\n2,5", "", "error", "line 3: \"2,5\" and \"1.5\" on line 2 have different decimal marks"},
		{"h\n1\n1.2.3", "", "error", `line 3: "1.2.3" in column "h" is not a number`},
		{"1\n0x10", "", "error", "line 2"},
		{"1\n--2", "", "error", "line 2"},
		{"1\n3/4", "", "error", "line 2"},
		{"1\ninf", "", "error", "line 2: \"inf\" is not a finite number"},
		{"1\n1e999", "", "error", "not a finite number"},
	})
	for decimal, want := range map[string]string{",": "1.234; 2.345", ".": "1234; 2345"} {
		data, err := File{Path: "-", Stdin: strings.NewReader("1,234\n2,345"), Decimal: decimal}.Observations()
		reading{want: want}.check(t, data, err)
	}
}

func TestLayouts(t *testing.T) {
	checkReadings(t, File.Observations, []reading{
		{"```\nh\n１７.５\n2\n```", "", "17.5; 2", ""},
		{"Report\nRun 7\n1\n2", "", "1; 2", "skipped 1 line"},
		{"first name   body height\nAl B   1.5\nBo     2.5", "body height", "1.5; 2.5", ""},
		{"7", "", "7", ""},
		{"1 2 3\n", "", "1; 2; 3", ""},
		{"[1.5, 2, 3]", "", "1.5; 2; 3", ""},
		{"body height\n1\n2", "Body_Height", "1; 2", ""},
		{"Run 7, day 2\n\nh\n1\n2", "", "1; 2", "skipped 1 line of text above the values"},
		{"# a \"comment\n1 # first\n% another\n2", "", "1; 2", ""},
		{"h\nNA\n1\n\n#N/A\n\"\"\n2\n\n", "", "1; 2", "skipped 4 missing values, the first at line 2"},
		{"x\n1\nx\n2", "", "1; 2", ""},
		{"name,h\nAl,1\nBo,\nCy,3", "", "1; 3", "1 missing value"},
		{"a,b\n1,\n2,5\n3,6", "a", "1; 2; 3", ""},
		{"a,b\n,\nNA,4\n2,5\n", "b", "4; 5", ""},
		{"a\tb\tc\n1\t\t3\n4\t5\t6", "C", "3; 6", ""},
		{"h,w\ncm,kg\n1,2\n3,4", "w", "2; 4", "skipped 1 line"},
		{"# x y\n1 2\n3 4", "y", "2; 4", ""},
		{"sep=;\na;b\n1;2\n3;4", "b", "2; 4", ""},
		{",0\n0,1.5\n1,2.5", "", "1.5; 2.5", ""},
		{"\"\",\"x\"\n\"1\",1.5\n\"2\",2.5", "", "1.5; 2.5", ""},
		{"\"a\" \"b\"\n\"1\" 5 6\n\"2\" 7 8", "a", "5; 7", ""},
		{"town,2020,2021\nAyr,1,2\nEly,3,4", "2021", "2; 4", ""},
		{"\"h\n(cm)\",note\n1,\"a\nb, c\"\n2,d", "h (cm)", "1; 2", ""},
		{"| a | b |\n|---|---|\n| 1 | 2 |\n| 3 | 4 |", "b", "2; 4", ""},
		{"Exported,2024\n\nid,h,w\n1,2,3\n4,5,6", "h", "2; 5", "skipped 1 line"},
		{"when,h\n2024-01-01 12:00,1.5\n2024-01-02 12:00,2.5", "", "1.5; 2.5", `took column "h", the only one of numbers`},
		{"id,h\n1,2 kg\n2,3 kg", "", "1; 2", `took column "id"`},
		{"id,h\n1,\n2,NA", "", "1; 2", `took column "id"`},
		{",0,1\n0,5,6\n1,7,8", "1", "0; 1", `the one called "1" is number 3`},
		{"1.5\t\n2.5\t", "", "1.5; 2.5", ""},
		{"\t1.5\n\t2.5", "", "1.5; 2.5", ""},
		{"1,\n2,", "", "1; 2", ""},
		{"name,h\nAl,1\nBo,2\nTotal,3", "", "1; 2", "skipped the total on line 4"},
		{"pet,h\ncat,1\ndog,2\ncat,3", "pet", "'cat'; 'dog'; 'cat'", ""},
		{"pet\nbig cat\ndog", "pet", "'big cat'; 'dog'", ""},

		{"", "", "error", "no values"},
		{"h\n", "", "error", "no values"},
		{"h\nNA\nNA", "", "error", "no values"},
		{"hello\nworld", "", "error", "name their column with --column"},
		{"h\nabout 5\n6", "", "error", "line 2"},
		{"h\n#DIV/0!\n6", "", "error", "line 2"},
		{"1\nabc\n3", "", "error", `line 2: "abc" is not a number`},
		{"1O\n2\n3", "", "error", `line 1: "1O" is not a number`},
		{"a,b\n1,oops\n2,3\n4,5", "b", "error", "line 2"},
		{"a,b\n1\n2,3\n4,5", "b", "error", "line 2"},
		{"a,b\n1,2\n3,4\n5", "b", "error", `line 4: "5" has 1 cell, but the other rows have 2`},
		{"a,b\n1,2\n3,4,5\n6,7", "b", "error", "line 3"},
		{"a,b\n1,0,5\n2,0,7", "b", "error", "line 2: there are 3 cells, but the header has 2"},
		{"a,b\n1,2\n3,\"4\n5,6", "b", "error", "line 3: a quote is opened"},
		{"w\n12 kg\n13 kg", "w", "error", `"w"`},
		{"height,age\n1,2", "hieght", "error", `did you mean "height"?`},
		{"a,a\n1,2", "a", "error", "both called"},
		{"1,2\n3,4", "5", "error", "no column"},
		{"PK\x03\x04\x14\x00", "", "error", "save the data as CSV"},
		{"\x7FELF\x02\x01\x01\x00\x00\x00\x00", "", "error", "not text"},
	})
}

func TestTables(t *testing.T) {
	checkReadings(t, File.Table, []reading{
		{"1,5\n2,25", "", "1 5; 2 25", ""},
		{"1,5 2,5\n3,5 4,5", "", "1.5 2.5; 3.5 4.5", ""},
		{"heads 0,5\ntails 0,5", "", "'heads' 0.5; 'tails' 0.5", ""},
		{"Room 1,5\nRoom 2,6", "", "'Room 1' 5; 'Room 2' 6", ""},
		{"heads: 1/4\ntails: 75%", "", "'heads' 0.25; 'tails' 0.75", ""},
		{"      3 apple\n     12 pear", "", "'apple' 3; 'pear' 12", ""},
		{"weight,value\n0.1,10\n0.9,20", "", "10 0.1; 20 0.9", ""},
		{"weight,n\n70,1\n80,2", "", "70 1; 80 2", ""},
		{"k,old,new\n1,2,3\n4,5,6", "new", "1 3; 4 6", ""},
		{"k,old,new\n1,2,3\n4,5,6", "old, k", "2 1; 5 4", ""},
		{"k,old,new\n1,2,3\n4,5,6", "", "error", "--column"},
		{"colour,n\n#ff0000,1\n# a comment,2\nblue,3", "", "'#ff0000' 1; 'blue' 3", "on line 3 as a comment"},
		{"% done,1\nb,2", "", "'b' 2", "on line 1 as a comment"},
		{"a,1\n#,2\n%,3\nFlat 1 #2,4", "", "'a' 1; '#' 2; '%' 3; 'Flat 1 #2' 4", ""},
		{"a,\nb,2\nc,3", "", "'b' 2; 'c' 3", "skipped 1 line"},
		{"a,1\nb,2\nTotal,4", "", "'a' 1; 'b' 2; 'Total' 4", "not the sum"},
		{"02134,1\n10001,2", "", "2134 1; 10001 2", `took "02134" for a number`},
		{"\"9007199254740993\",1\n7,2", "", "'9007199254740993' 1; '7' 2", ""},
		{"k;old;new, kg\n1;2;3\n4;5;6", "new, kg", "1 3; 4 6", ""},
		{"pet,share,remark\ncat,1,shy\ndog,2,loud", "", "'cat' 1; 'dog' 2", `took column "pet" for the labels`},
		{"x,cdf\n1,0.5\n2,1", "", "error", `column "cdf" would be read as the weight`},
		{"x,cdf\n1,0.5\n2,1", "cdf", "1 0.5; 2 1", ""},
		{"New York 5\nRome 7\nLos Angeles 3", "", "'New York' 5; 'Rome' 7; 'Los Angeles' 3", ""},
		{`{"caf\u00e9": 1, "a\\b": 2}`, "", `'café' 1; 'a\b' 2`, ""},
		{`{"v":"a","w":1}`, "", "'a' 1", ""},
		{"#ff0000,1\n#00ff00,2", "", "'#ff0000' 1; '#00ff00' 2", ""},
		{"10,1\n#15,1\n20,2\n30,3", "", "10 1; 20 2; 30 3", ""},
		{"\"'=1+1\",1\n\"a, \"\"b\"\"\",2\nNone,3\n\"NA\",4\nNA,5", "", `'=1+1' 1; 'a, "b"' 2; 'None' 3; 'NA' 4`, "1 missing"},
		{"10,1\nn/a,2\n30,3\n40,", "", "10 1; 30 3", "2 missing values, the first at line 2"},
		{"v,w\n10,1\n20,2\nTotal,3", "", "10 1; 20 2", "total"},
		{"the,9\nof,5\ntotal,1", "", "'the' 9; 'of' 5; 'total' 1", ""},
		{"2,1\n3,1\n4,1\nJ,1\nQ,1", "", "'2' 1; '3' 1; '4' 1; 'J' 1; 'Q' 1", "taken as labels"},
		{"10,1\n2O,1\n30,1", "", "error", `line 2: "2O" is not a number`},
		{"1,1\n2,1\n\"3+\",1", "", "'1' 1; '2' 1; '3+' 1", "taken as labels"},
		{"caf\xE9;1\nth\xE9;2", "", "'café' 1; 'thé' 2", "Windows-1252"},
		{"pet,n\ncat,lots\ndog,2", "", "error", "line 2"},
		{"é\xE9,1\nb,2", "", "'éé' 1; 'b' 2", "Windows-1252"},
		{"New York   5\nRome   7\n%a  1", "", "'New York' 5; 'Rome' 7; '%a' 1", ""},
		{"{\n  \"a\": 1,\n  \"b\": 2\n}", "", "'a' 1; 'b' 2", ""},
		{"a,1\nb,lots", "", "error", "line 2"},
		{"1\n2", "", "error", "it has 1 column, but needs 2: value,weight"},
	})
}

func TestTitlesThatLookLikeRows(t *testing.T) {
	const coin, note = "'heads' 1; 'tails' 3", "for a title"
	checkReadings(t, File.Table, []reading{
		{"Table 1\nheads 1\ntails 3", "", coin, note},
		{"Table 1\nheads\t1\ntails\t3", "", coin, "skipped 1 line"},
		{"Table 1\nSide Count\nheads 1\ntails 3", "", coin, note},
		{"Survey 2024\nheads 1\ntails 3", "", coin, note},
		{"Year,2024\n\nheads,1\ntails,3", "", coin, note},
		{"Fig. 2\n\nHeads 1\nTails 3", "", "'Heads' 1; 'Tails' 3", note},
		{"Table 1\nChair 4", "", "error", "a title or a row?"},
		{"\"Table\" 1\nChair 4", "", "'Table' 1; 'Chair' 4", ""},
		{"Table,1\nChair,4", "", "'Table' 1; 'Chair' 4", ""},
		{"side,2024\nheads,1", "", "'side' 2024; 'heads' 1", "for a row"},
		{"Leeds 2000\nyork 900", "", "'Leeds' 2000; 'york' 900", ""},
	})
}

func TestHistograms(t *testing.T) {
	checkReadings(t, File.Histogram, []reading{
		{"count,from,to\n5,0,1\n6,1,3", "", "0 1 5; 1 3 6", ""},
		{"bin,a,b,c\nfirst,0,1,5\nsecond,1,3,6", "", "0 1 5; 1 3 6", ""},
		{"low,high,density\n0,1,0.5\n1,3,0.25", "", "0 1 0.5; 1 3 0.5", "multiplied them by the widths"},
		{"centre,width,count\n1,2,5\n3,4,6", "", "error", `column "centre" would be read as the low`},
		{"0,1,5\n3,2,6", "", "error", "line 2: the high end, 2, must be above the low end, 3"},
	})
}

func TestLabelsAmongKnown(t *testing.T) {
	read := func(f File) (*Data, error) { return f.Labels([]string{"heads", "Room 1", "2"}) }
	checkReadings(t, read, []reading{
		{"heads\nRoom 1\n2\nedge\nRoom 1", "", "'heads'; 'Room 1'; '2'; 'edge'; 'Room 1'", ""},
		{"x\n\"Room 1\"\n\"heads\"", "", "'Room 1'; 'heads'", ""},
		{"id,side\n1,heads\n2,heads", "", "'heads'; 'heads'", ""},
	})
}

func TestInlineTable(t *testing.T) {
	for _, r := range []reading{
		{"10:0.1, 20:0.9,", "", "10 0.1; 20 0.9", ""},
		{"-1:1/4 1e3:75%", "", "-1 0.25; 1000 0.75", ""},
		{"1,5: 0,25; 2: 0,75", "", "1.5 0.25; 2 0.75", ""},
		{"New York:1, 12:30:2, NA:3", "", "'New York' 1; '12:30' 2; 'NA' 3", ""},
		{`{"a, b": 1, 'it''s': 2, "say \"hi\"": 3}`, "", `'a, b' 1; 'it's' 2; 'say "hi"' 3`, ""},
		{`=SUM(A1):1, say "hi":1, 'tis:2`, "", `'=SUM(A1)' 1; 'say "hi"' 1; ''tis' 2`, ""},
		{"none:1, 5:2", "", "'none' 1; '5' 2", "taken as labels"},
		{"1:0.5, 2:-0.1", "", "1 0.5; 2 -0.1", ""},
		{"1:0.5, 2", "", "error", `entry 2: "2" is not VALUE:WEIGHT`},
		{"1:nan", "", "error", "entry 1"},
		{"1:1, 2:x", "", "error", `entry 2: "x" is not a number`},
		{"a:1, b:1 c:1", "", "error", "may lack a comma"},
	} {
		data, err := InlineTable(r.text)
		r.check(t, data, err)
	}
	for text, want := range map[string]bool{"a:1": true, "dice.csv": false, `C:\dice.csv`: false, "-": false} {
		if IsInline(text) != want {
			t.Errorf("IsInline(%q) is not %v", text, want)
		}
	}
}

func TestErrorNamesTheFile(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, want := range map[string]string{"absent.csv": "absent.csv: no such file", ".": ".: is a folder"} {
		data, err := File{Path: path}.Table()
		reading{want: "error", says: want}.check(t, data, err)
	}
}

func FuzzRead(f *testing.F) {
	for _, seed := range []string{"a,b\n1,2\n", "t;;\nx;w\n1,5;\"2\"\n", "{\"x\":1}\n", "a:1, 'b':2", ",0\n0,1\n#a,2", npyFile("<f8", "True", "(1, 2)", "12345678abcdefgh")} {
		f.Add(seed, "")
	}
	f.Fuzz(func(t *testing.T, text, column string) {
		labels := func(f File) (*Data, error) { return f.Labels([]string{"a"}) }
		inline := func(File) (*Data, error) { return InlineTable(text) }
		for _, read := range []func(File) (*Data, error){File.Observations, File.Table, File.Histogram, labels, inline} {
			data, err := read(File{Path: "-", Stdin: strings.NewReader(text), Column: column})
			if _, fault := errors.AsType[*Error](err); err != nil && !fault || err == nil && show(data) == "" {
				t.Errorf("got no rows, and error %v", err)
			}
		}
	})
}

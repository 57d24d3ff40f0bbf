package recipe

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
)

const head = "version: 1\nvariables:\n"

func TestEncodingsReadTheSame(t *testing.T) {
	const text = head + "  θ: {pdf: 1, domain: \"0,2*π\"}\n  z: >\n    cos(θ)\n    + 1\nestimate: {mean: z}\n"
	want, err := Parse([]byte(text))
	if err != nil {
		t.Fatal(err)
	}
	dump := func(f *File) string { text, _ := json.Marshal(f); return string(text) }
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	little, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows)
	big, _ := unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewEncoder().String(text)
	for _, variant := range []string{"\uFEFF" + text, windows, little, big, strings.ReplaceAll(text, "  ", "\u00A0 "), text + "---\n"} {
		if got, err := Parse([]byte(variant)); err != nil || dump(got) != dump(want) {
			t.Errorf("%q: got %+v, %v", variant, got, err)
		}
	}
}

func TestJSONsEscapesAreRead(t *testing.T) {
	file, err := Parse([]byte("{\n\t" + `"version":1,"variables":{"\ud835\udc65":"\\frac12 \u003c 1\/2"}}`))
	if want := (Entry{"𝑥", `\frac12 < 1/2`, 2}); err != nil || file.Variables[0].Entry != want {
		t.Errorf("got %+v, %v", file, err)
	}
}

func TestListsAndMappingsBecomeFlags(t *testing.T) {
	for text, want := range map[string]string{
		`{pdf: 1, domain: [0, 2*pi]}`:             "pdf 1; domain 0,2*pi",
		`{pdf: 1, domain: [-.inf, .Inf]}`:         "pdf 1; domain -inf,inf",
		`{pdf: 1, domain: ["0,1"]}`:               "pdf 1; domain 0,1",
		`{pdf: 1, domain: ["x=0,1", "y=0,2"]}`:    "pdf 1; domain x=0,1; domain y=0,2",
		`{pdf: 1, domain: {x: [0, 1], y: "0,2"}}`: "pdf 1; domain x=0,1; domain y=0,2",
		`{pdf: a, param: {a: 010}, strict: yes}`:  "pdf a; param a=010; strict true",
		`{pdf: a, params: [a=1, b=2]}`:            "pdf a; param a=1; param b=2",
		`{table: {no: 1, "a, b": 1/3}}`:           `table no:1, "a, b":1/3`,
		`{<<: {pdf: 1, domain: "0,1"}, pdf: x}`:   "pdf x; domain 0,1",
	} {
		file, err := Parse([]byte(head + "  v: " + text))
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		var got []string
		for _, s := range file.Variables[0].Drawn.Settings {
			got = append(got, s.Name+" "+s.Text)
		}
		if strings.Join(got, "; ") != want {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

func laughs() string {
	text := "version: 1\na0: &a0 [x, x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 20; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 10))
	}
	return text
}

var mistakes = []struct {
	text string
	line int
	says string
}{
	{"", 0, "empty"},
	{"\x00\x01\x02\x00\x00\x00\x00\x00", 0, "not a text file"},
	{"- a\n- b", 1, "is a mapping"},
	{"n: 5", 1, "version is missing"},
	{"verison: 1", 1, "did you mean version?"},
	{"future: 1\nversion: 2", 2, "needs a newer release"},
	{"version: 1\nestimates: {a: 1}", 2, "did you mean estimate?"},
	{"version: 1\nparameters: {a: 1}", 2, "did you mean params?"},
	{"version: 1\nvars: {a: 1}", 2, "did you mean variables?"},
	{"version: 1\nn: 1.5", 2, "not a whole number"},
	{"version: 1\nseed: -1", 2, "negative"},
	{"version: 1\nn: 1\nn: 2", 3, "twice, first on line 2"},
	{"version: 1\nsweep: {a: []}", 2, "no values"},
	{"version: 1\n---\nversion: 1", 2, "second document"},
	{"version: 1", 0, "no variables"},
	{head + "  x:\n    pdf: 1\n    domian: 0,1", 5, "did you mean domain?"},
	{head + "  x: {pdf: 1, domain: 0,1}", 3, "holds a comma in quotes"},
	{head + "  x: {pdf:1}", 3, "pdf"},
	{head + "  x: {pdf: 1, cdf: x}", 3, "both pdf and cdf"},
	{head + "  x: {domain: [0, 1]}", 3, "x has no distribution"},
	{head + "  x: {pdf: 1, domain: [x=0,1, y=0,1]}", 3, "a range in quotes"},
	{head + "  x:", 3, "x has no value"},
	{head + "  x: 1\n  y: ! x", 4, "leading !"},
	{head + "  x: 1\n  y: !(x > 0)", 4, "in quotes"},
	{head + "  x: 1\n  y: !x", 4, "leading !"},
	{head + "  x: 1\n  y: x > 0 ? 1 : 2", 4, "in quotes"},
	{head + "  x: 1\n  y: \"\\sqrt{x}\"", 4, "single quotes"},
	{"```yaml\n" + head + "```", 1, "Markdown"},
	{"{\n  // a comment\n  \"version\": 1\n}", 2, "starts with #"},
	{`{"version": 1, "n": null}`, 1, "n has no value"},
	{head + "\tx: 1", 3, "with a tab"},
	{head + "  x:\n    mixture:\n    - {pdf: 1}", 5, "no weight"},
	{head + "  x:\n    mixture:\n    - {weight: 1, pdf: 1, sum_of: 2}", 5, "whole variable"},
	{head + "  x:\n    mixture: [{weight: 1, pdf: 1}]\n    pdf: 1", 5, "beside mixture"},
	{head + "  x: &x {mixture: [*x]}", 3, "holds itself"},
	{laughs(), 7, "aliases make the file larger"},
	{head + strings.Repeat("#", MaxBytes), 0, "larger than 1 MB"},
}

func TestMistakesHaveTheirLine(t *testing.T) {
	for _, c := range mistakes {
		_, err := Parse([]byte(c.text))
		if mistake, ok := errors.AsType[*Error](err); !ok || mistake.Line != c.line || !strings.Contains(err.Error(), c.says) {
			t.Errorf("%.80q: got %#v (%[2]v), want %q on line %d", c.text, err, c.says, c.line)
		}
	}
}

func FuzzParse(f *testing.F) {
	for _, c := range mistakes[:len(mistakes)-2] {
		f.Add([]byte(c.text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		file, err := Parse(data)
		if _, located := errors.AsType[*Error](err); located == (file != nil) {
			t.Errorf("got %v and %v", file, err)
		}
	})
}

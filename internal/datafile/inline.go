package datafile

import (
	"encoding/json"
	"errors"
	"io"
	"strings"
)

// IsInline reports whether text is a table itself, rather than the name of a file. C:\dice.csv is a name.
func IsInline(text string) bool {
	before, after, found := strings.Cut(text, ":")
	return found && (len(before) != 1 || !strings.HasPrefix(after, `\`) && !strings.HasPrefix(after, "/"))
}

// InlineTable reads pairs such as "10:0.1, 20:0.9" or "heads:1, tails:1". Commas, semicolons or
// line ends separate them, or spaces if there are none of those. A label may stand in quotes, and the
// whole in braces, as in JSON or Python.
func InlineTable(text string) (*Data, error) {
	roles := tableRoles()
	roles[0].typed = true
	data, err := request{roles: roles}.collect(inlineSheet(text))
	if fault, ok := errors.AsType[*Error](err); ok {
		fault.File = "the table"
	}
	return data, err
}

func inlineSheet(text string) *sheet {
	text = strings.TrimSpace(text)
	if strings.HasPrefix(text, "{") && strings.HasSuffix(text, "}") {
		text = text[1 : len(text)-1]
	}
	p := &pairs{rest: text, separators: ",;\n"}
	if outside := withoutQuoted(text); strings.Contains(outside, ";") && strings.Count(outside, ":") <= strings.Count(outside, ";")+1 {
		p.separators = ";\n" // which leaves commas to the decimals
	} else if !strings.ContainsAny(outside, p.separators) && strings.Count(outside, ":") > 1 &&
		strings.Count(outside, ":") == len(strings.Fields(outside)) {
		p.separators = " "
	}
	return &sheet{columns: []heading{{content: numbers}, {content: numbers}}, next: p.next, unit: "entry"}
}

// withoutQuoted drops what stands between double quotes.
func withoutQuoted(text string) string {
	var outside strings.Builder
	for i, part := range strings.Split(text, `"`) {
		if i%2 == 0 {
			outside.WriteString(part)
		}
	}
	return outside.String()
}

// pairs yields the entries of an inline table as rows.
type pairs struct {
	rest, separators string
	count            int
}

func (p *pairs) next() (row, error) {
	if p.rest = strings.TrimLeft(p.rest, " \t\r"+p.separators); p.rest == "" {
		return row{}, io.EOF
	}
	p.count++
	value, start := cell{literal: true}, p.rest
	if quote := p.rest[:1]; quote == `"` || quote == "'" {
		if end := closingQuote(p.rest); end > 0 {
			value.text = unescaped(p.rest[:end+1])
			value.quoted, p.rest = true, p.rest[end+1:]
		}
	}
	entry := p.rest
	if end := strings.IndexAny(entry, p.separators); end >= 0 {
		entry = entry[:end]
	}
	p.rest = p.rest[len(entry):]
	colon := strings.LastIndexByte(entry, ':') // a label may be a time, such as 12:30
	weight := cell{text: strings.TrimSpace(entry[colon+1:])}
	if !value.quoted && colon >= 0 {
		value.text = strings.TrimSpace(entry[:colon])
	}
	switch typed := excerpt(strings.TrimSpace(start[:len(start)-len(p.rest)])); {
	case colon < 0 || value.text == "" || weight.isMissing():
		return row{}, faultf(p.count, "%s is not VALUE:WEIGHT; a table looks like '10:0.1, 20:0.9'", typed)
	case !value.quoted && strings.Contains(value.text, ":") && strings.Contains(value.text, " "):
		return row{}, faultf(p.count, "%s may lack a comma; if it is one entry, put its label in quotes", typed)
	}
	return row{p.count, []cell{value, weight}}, nil
}

// closingQuote returns the index of the quote that matches text's first byte and comes before a colon, or -1.
func closingQuote(text string) int {
	for i := 1; i < len(text); i++ {
		if text[i] == text[0] && strings.HasPrefix(strings.TrimLeft(text[i+1:], " "), ":") {
			return i
		}
	}
	return -1
}

// unescaped returns the text between the quotes, by JSON's rules if it keeps them.
func unescaped(quoted string) string {
	var text string
	if json.Unmarshal([]byte(quoted), &text) == nil {
		return text
	}
	quote := quoted[:1]
	return strings.NewReplacer(quote+quote, quote, `\`+quote, quote).Replace(quoted[1 : len(quoted)-1])
}

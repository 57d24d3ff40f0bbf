package datafile

import (
	"bytes"
	"encoding/json"
	"math"
	"slices"
	"strings"
)

// jsonLines reads an object a line. Its keys are the columns.
type jsonLines struct {
	nextLine func() (string, error)
	line     int
	columns  []heading
	prefixes []string // the text before each value, in a line as we write it
	cells    []cell
}

func openJSONLines(head []string, source func() (string, error)) *sheet {
	j := &jsonLines{nextLine: source}
	for _, line := range head {
		j.learnColumns(line)
	}
	j.cells = make([]cell, len(j.columns))
	for i, c := range j.columns {
		key, _ := json.Marshal(c.name) // a string always encodes
		opening := ","
		if i == 0 {
			opening = "{"
		}
		j.prefixes = append(j.prefixes, opening+string(key)+":")
	}
	return &sheet{columns: j.columns, next: j.next}
}

// learnColumns adds the keys of line in their order. What is wrong with it is reported when it is read.
func (j *jsonLines) learnColumns(line string) {
	d := json.NewDecoder(strings.NewReader(line))
	if token, _ := d.Token(); token != json.Delim('{') {
		return
	}
	for d.More() {
		token, _ := d.Token()
		key, isKey := token.(string)
		var value json.RawMessage
		if !isKey || d.Decode(&value) != nil {
			return
		}
		at := slices.IndexFunc(j.columns, func(h heading) bool { return h.name == key })
		if at < 0 {
			at, j.columns = len(j.columns), append(j.columns, heading{name: key})
		}
		if c := jsonCell(value); c.isNumber() && j.columns[at].content == blank {
			j.columns[at].content = numbers
		} else if !c.isNumber() && !c.isMissing() && j.columns[at].content == blank {
			j.columns[at].content = words
		}
	}
}

func (j *jsonLines) next() (row, error) {
	for {
		line, err := j.nextLine()
		if err != nil {
			return row{}, err
		}
		j.line++
		if line = strings.TrimSpace(line); line == "" || isComment(line) {
			continue
		}
		if !j.readCompact(line) {
			var object map[string]json.RawMessage
			if err := json.Unmarshal([]byte(line), &object); err != nil {
				return row{}, faultf(j.line, "%s is not a whole JSON object; there must be one on each line", excerpt(line))
			}
			for i, c := range j.columns {
				j.cells[i] = jsonCell(object[c.name])
			}
		}
		return row{j.line, j.cells}, nil
	}
}

// readCompact reads a line of numbers as we write it, ten times as fast as package json.
func (j *jsonLines) readCompact(line string) bool {
	for i, prefix := range j.prefixes {
		rest, ok := strings.CutPrefix(line, prefix)
		end := strings.IndexAny(rest, ",}")
		if !ok || end < 0 {
			return false
		}
		if j.cells[i], ok = numberCell(rest[:end]); !ok {
			return false
		}
		line = rest[end:]
	}
	return line == "}"
}

func numberCell(text string) (cell, bool) {
	n, ok := parsePlain(text)
	return cell{typed: true, number: n.value}, ok
}

func jsonCell(value json.RawMessage) cell {
	if len(value) == 0 || bytes.Equal(value, []byte("null")) {
		return cell{typed: true, null: true, number: math.NaN()}
	}
	if c, ok := numberCell(string(value)); ok {
		return c
	}
	c := cell{quoted: true, literal: true}
	if json.Unmarshal(value, &c.text) != nil {
		c.text = string(value)
	}
	return c
}

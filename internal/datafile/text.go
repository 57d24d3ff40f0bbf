package datafile

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	chunkBytes = 64 << 10
	// maxLineBytes leaves room for ten million numbers in one row.
	maxLineBytes = 256 << 20
	bom          = "\uFEFF"
)

// Text decodes a text file: UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else
// Windows-1252. Every line of the result ends in "\n".
func Text(data []byte) (string, error) {
	var text strings.Builder
	lines, err := newLineReader(bytes.NewReader(data), data[:min(len(data), sniffBytes)])
	for err == nil {
		var line string
		if line, err = lines.next(); err == nil {
			text.WriteString(line + "\n")
		}
	}
	if fault, ok := errors.AsType[*Error](err); ok {
		return "", errors.New(fault.Problem) // the caller knows the file's name
	}
	return text.String(), nil
}

// wideEncoding returns the encoding that head shows, or nil if it has a byte for each ASCII character.
func wideEncoding(head []byte) encoding.Encoding {
	switch {
	case bytes.HasPrefix(head, []byte("\xFF\xFE\x00\x00")) || mostlyASCII(head, 4, 0):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\x00\x00\xFE\xFF")) || mostlyASCII(head, 4, 3):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xFF\xFE")) || mostlyASCII(head, 2, 0):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xFE\xFF")) || mostlyASCII(head, 2, 1):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	}
	return nil
}

// mostlyASCII reports whether head, in units of size bytes whose least is at low, has no unit of
// zero and is ASCII for a third or more. Digits and separators make it so in any language.
func mostlyASCII(head []byte, size, low int) bool {
	ascii := 0
	for unit := range slices.Chunk(head[:len(head)/size*size], size) {
		zeros := bytes.Count(unit, []byte{0})
		if zeros == size {
			return false
		}
		if zeros == size-1 && unit[low] < utf8.RuneSelf && !isControl(unit[low]) {
			ascii++
		}
	}
	return ascii > 0 && 3*ascii >= len(head)/size
}

// isControl reports whether b never occurs in text. DOS ends a file with 0x1A.
func isControl(b byte) bool { return b < '\t' || b > '\r' && b < ' ' && b != 0x1A && b != 0x1B }

func hasControls(head []byte) bool { return slices.ContainsFunc(head, isControl) }

// isPlainText reports whether head is lines of ASCII.
func isPlainText(head []byte) bool {
	return bytes.Contains(head, []byte("\n")) && !slices.ContainsFunc(head, func(b byte) bool { return isControl(b) || b >= utf8.RuneSelf })
}

// A lineReader yields the lines of a text as UTF-8, whatever they end in. It makes one string of
// many lines at a time, so a line that is kept should be cloned.
type lineReader struct {
	chunks *bufio.Scanner
	rest   string
	legacy bool // some line was not UTF-8
}

func newLineReader(r io.Reader, head []byte) (*lineReader, error) {
	if wide := wideEncoding(head); wide != nil {
		r = wide.NewDecoder().Reader(r)
	} else if bytes.Contains(head, []byte{0}) {
		return nil, faultf(0, "this is not text, nor a binary format that can be read (npy, parquet, f64)")
	}
	chunks := bufio.NewScanner(r)
	chunks.Buffer(make([]byte, chunkBytes), maxLineBytes)
	chunks.Split(wholeLines)
	return &lineReader{chunks: chunks}, nil
}

// wholeLines is a [bufio.SplitFunc] that takes as many lines as there are.
func wholeLines(data []byte, atEOF bool) (int, []byte, error) {
	end := len(data)
	if !atEOF {
		end = bytes.LastIndexAny(bytes.TrimSuffix(data, []byte("\r")), "\r\n") + 1 // "\n" may follow a last "\r"
	}
	if end == 0 {
		return 0, nil, nil
	}
	return end, data[:end], nil
}

// next returns the next line without its end, or io.EOF.
func (l *lineReader) next() (string, error) {
	for l.rest == "" {
		if l.chunks.Scan() {
			l.rest = l.decode(l.chunks.Text())
			continue
		}
		switch err := l.chunks.Err(); {
		case errors.Is(err, bufio.ErrTooLong):
			return "", faultf(0, "a line is longer than %d MB", maxLineBytes>>20)
		case err != nil:
			return "", err
		}
		return "", io.EOF
	}
	var line string
	line, l.rest, _ = strings.Cut(l.rest, "\n")
	return line, nil
}

// decode takes only the bytes that are not UTF-8 for Windows-1252, since files that were joined may
// differ in encoding, and each have a mark.
func (l *lineReader) decode(chunk string) string {
	chunk = strings.ReplaceAll(strings.ReplaceAll(chunk, "\r\n", "\n"), "\r", "\n")
	chunk = strings.TrimSuffix(strings.ReplaceAll(chunk, bom, ""), "\x1A")
	if utf8.ValidString(chunk) {
		return chunk
	}
	l.legacy = true
	var text strings.Builder
	for chunk != "" {
		r, size := utf8.DecodeRuneInString(chunk)
		if size == 1 {
			r = charmap.Windows1252.DecodeByte(chunk[0])
		}
		text.WriteRune(r)
		chunk = chunk[size:]
	}
	return text.String()
}

// Package progress shows how far long work has come, on a terminal.
package progress

import (
	"fmt"
	"io"
	"os"
	"strings"
	"sync/atomic"
	"time"

	"golang.org/x/term"
)

const (
	patience = 500 * time.Millisecond // work that ends sooner never shows a bar
	refresh  = 100 * time.Millisecond
	maxCells = 30
	// echoWidth is kept free after the bar, for the "^C" that the terminal prints.
	echoWidth = 2
)

// A Bar counts finished work. It is safe for concurrent use, and a nil Bar does nothing.
type Bar struct {
	done       atomic.Uint64
	stop, gone chan struct{}
}

// Terminal returns the width in characters of a reader or writer, and whether it is a terminal at all.
func Terminal[Stream any](stream Stream) (width int, ok bool) {
	file, isFile := any(stream).(*os.File)
	if !isFile || !term.IsTerminal(int(file.Fd())) {
		return 0, false
	}
	if width, _, err := term.GetSize(int(file.Fd())); err == nil && width > 0 {
		return width, true
	}
	return 80, true
}

// Start returns a bar on w for total units of work, such as "draws", or nil if w is no terminal.
func Start(w io.Writer, total uint64, unit string) *Bar {
	width, ok := Terminal(w)
	if !ok || total == 0 {
		return nil
	}
	b := &Bar{stop: make(chan struct{}), gone: make(chan struct{})}
	go b.show(w, width-echoWidth-1, total, unit) // the last column would wrap the line
	return b
}

// Add counts n more units as done.
func (b *Bar) Add(n uint64) {
	if b != nil {
		b.done.Add(n)
	}
}

// Stop erases the bar. It must be called once.
func (b *Bar) Stop() {
	if b != nil {
		close(b.stop)
		<-b.gone
	}
}

// show redraws with carriage returns and spaces alone, which every terminal understands.
func (b *Bar) show(w io.Writer, width int, total uint64, unit string) {
	defer close(b.gone)
	start, covered := time.Now(), 0
	for wait := patience; ; wait = refresh {
		select {
		case <-time.After(wait):
			text := line(b.done.Load(), total, unit, time.Since(start), width)
			covered = min(max(covered, len(text)), width)
			fmt.Fprintf(w, "\r%-*.*s", covered, covered, text)
		case <-b.stop:
			if covered > 0 {
				fmt.Fprintf(w, "\r%*s\r", covered+echoWidth, "")
			}
			return
		}
	}
}

// line returns the bar, and its figures if they fit in width.
func line(done, total uint64, unit string, elapsed time.Duration, width int) string {
	share := min(float64(done)/float64(total), 1)
	figures := fmt.Sprintf("%3d%%", int(100*share))
	if done > 0 {
		figures += fmt.Sprintf("  %s %s/s  %s left",
			abbreviate(float64(done)/elapsed.Seconds()), unit, duration(elapsed.Seconds()*(1-share)/share))
	}
	const figuresWidth = 42 // fixed, so that the bar does not jitter as the figures change
	cells := min(width-figuresWidth, maxCells)
	if cells < 5 {
		return figures
	}
	full := int(share * float64(cells))
	return "[" + strings.Repeat("#", full) + strings.Repeat("-", cells-full) + "] " + figures
}

func abbreviate(x float64) string {
	for _, prefix := range []string{"", "k", "M", "G"} {
		if x < 999.5 {
			return fmt.Sprintf("%.3g%s", x, prefix)
		}
		x /= 1000
	}
	return fmt.Sprintf("%.3gT", x)
}

func duration(seconds float64) string {
	const day = 24 * 60 * 60
	if seconds > 2*day {
		return abbreviate(seconds/day) + " days"
	}
	return (time.Duration(seconds+1) * time.Second).String()
}

package progress

import (
	"strings"
	"testing"
	"testing/synctest"
	"time"
)

func TestLine(t *testing.T) {
	for _, c := range []struct {
		done, total uint64
		width       int
		want        string
	}{
		{0, 100, 52, "[----------]   0%"},
		{5e8, 1e9, 52, "[#####-----]  50%  250M draws/s  3s left"},
		{2e3, 1e9, 30, "  0%  1k draws/s  11.6 days left"},
	} {
		if got := line(c.done, c.total, "draws", 2*time.Second, c.width); got != c.want {
			t.Errorf("got %q, want %q", got, c.want)
		}
	}
}

func TestNoBarWithoutTerminal(t *testing.T) {
	bar := Start(new(strings.Builder), 10, "draws")
	bar.Add(1)
	bar.Stop()
	if bar != nil {
		t.Error("got a bar")
	}
}

func TestOnlyLongWorkShowsAndIsErased(t *testing.T) {
	shownAfter := func(work time.Duration) string {
		var screen strings.Builder
		synctest.Test(t, func(*testing.T) {
			b := &Bar{stop: make(chan struct{}), gone: make(chan struct{})}
			go b.show(&screen, 20, 4, "rows")
			b.Add(1)
			time.Sleep(work)
			b.Stop()
		})
		return screen.String()
	}
	if got := shownAfter(patience / 2); got != "" {
		t.Errorf("short work showed %q", got)
	}
	if got := shownAfter(2 * patience); !strings.Contains(got, "25%") || !strings.HasSuffix(got, "\r"+strings.Repeat(" ", 20+echoWidth)+"\r") {
		t.Errorf("long work showed %q", got)
	}
}

//go:build unix

package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func writeNew(w io.Writer) error {
	_, err := io.WriteString(w, "new")
	return err
}

// wantFolder checks the contents of every file in the working folder, given as "name=text name=text".
func wantFolder(t *testing.T, want string) {
	t.Helper()
	entries, err := os.ReadDir(".")
	must(t, err)
	var got []string
	for _, entry := range entries {
		text, _ := os.ReadFile(entry.Name())
		got = append(got, entry.Name()+"="+string(text))
	}
	if strings.Join(got, " ") != want {
		t.Errorf("the folder holds %q, want %q", got, want)
	}
}

func TestSaveKeepsPermissions(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, mode := range []os.FileMode{0o600, 0o777} {
		must(t, os.WriteFile("out", []byte("old"), 0o600))
		must(t, os.Chmod("out", mode))
		must(t, Save(t.Context(), "out", writeNew))
		wantFolder(t, "out=new")
		if info, _ := os.Stat("out"); info.Mode() != mode {
			t.Errorf("mode %v became %v", mode, info.Mode())
		}
	}
}

func TestFailureLeavesTheOldFile(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.WriteFile("out", []byte("old"), 0o600))
	for _, path := range []string{"out", "fresh"} {
		failing := func(w io.Writer) error { return errors.Join(writeNew(w), syscall.ENOSPC) }
		if err := Save(t.Context(), path, failing); !errors.Is(err, syscall.ENOSPC) {
			t.Errorf("got %v", err)
		}
		ctx, cancel := context.WithCancel(t.Context())
		if err := Save(ctx, path, func(w io.Writer) error { cancel(); return writeNew(w) }); !errors.Is(err, context.Canceled) {
			t.Errorf("got %v", err)
		}
		wantFolder(t, "out=old")
	}
}

func TestSaveWritesThroughLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.Mkdir("dir", 0o700))
	must(t, os.Symlink("../target", "dir/link"))
	must(t, os.Symlink("dir/link", "link"))
	for range 2 { // dangling, then not
		must(t, Save(t.Context(), "link", writeNew))
		wantFolder(t, "dir= link=new target=new")
	}
	must(t, os.Symlink("loop", "loop"))
	if err := Save(t.Context(), "loop", writeNew); !errors.Is(err, syscall.ELOOP) {
		t.Errorf("a loop of links gave %v", err)
	}
}

func TestSaveWritesIntoFIFO(t *testing.T) {
	path := filepath.Join(t.TempDir(), "fifo")
	must(t, syscall.Mkfifo(path, 0o600))
	saved := make(chan error)
	go func() { saved <- Save(t.Context(), path, writeNew) }()
	if got, err := os.ReadFile(path); string(got) != "new" || err != nil {
		t.Errorf("read %q, %v", got, err)
	}
	must(t, <-saved)
}

func TestSaveAppendsToOpenDescriptor(t *testing.T) {
	t.Chdir(t.TempDir())
	log, err := os.Create("log")
	must(t, err)
	must(t, writeNew(log))
	must(t, Save(t.Context(), fmt.Sprint("/dev/fd/", log.Fd()), writeNew))
	must(t, log.Close())
	wantFolder(t, "log=newnew")
}

func TestSaveNamesWhatIsWrong(t *testing.T) {
	t.Chdir(t.TempDir())
	for path, want := range map[string]string{
		"absent/out": "cannot write absent/out: there is no folder absent",
		".":          "cannot write .: is a directory",
	} {
		if err := Save(t.Context(), path, writeNew); err == nil || err.Error() != want {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

//go:build unix

package main

import (
	"bufio"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// folderWithOldFile returns a folder that holds out.txt, and a check that it is still as it was.
func folderWithOldFile(t *testing.T) (dir string, untouched func()) {
	dir = t.TempDir()
	path := filepath.Join(dir, "out.txt")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	return dir, func() {
		entries, _ := os.ReadDir(dir)
		if text, _ := os.ReadFile(path); string(text) != "old" || len(entries) != 1 {
			t.Errorf("the file holds %.20q, and the folder %v", text, entries)
		}
	}
}

func TestSignalLeavesTheOldFile(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM} {
		dir, untouched := folderWithOldFile(t)
		child := exec.CommandContext(t.Context(), "sample", "1", "--domain", "0,1", "-n", "1e8", "-o", "out.txt")
		child.Dir = dir
		if err := child.Start(); err != nil {
			t.Fatal(err)
		}
		for deadline := time.Now().Add(10 * time.Second); time.Now().Before(deadline); time.Sleep(time.Millisecond) {
			if entries, _ := os.ReadDir(dir); len(entries) > 1 {
				break
			}
		}
		if err := child.Process.Signal(signal); err != nil {
			t.Fatal(err)
		}
		if err := child.Wait(); child.ProcessState.ExitCode() != exitSignal+int(signal) {
			t.Errorf("%v: got %v", signal, err)
		}
		untouched()
	}
}

func TestFullDiskLeavesTheOldFile(t *testing.T) {
	dir, untouched := folderWithOldFile(t)
	child := exec.Command("sh", "-c", "ulimit -f 100 && exec sample 1 --domain 0,1 -n 1e6 -o out.txt")
	child.Dir = dir
	said, _ := child.CombinedOutput()
	if child.ProcessState.ExitCode() != exitFailure || !strings.Contains(string(said), "cannot write out.txt: file too large") {
		t.Errorf("%v: %s", child.ProcessState, said)
	}
	untouched()
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	child := exec.CommandContext(t.Context(), "sample", "1", "--domain", "0,1", "-n", "1e18", "--seed", "1")
	var stderr strings.Builder
	child.Stderr = &stderr
	pipe, err := child.StdoutPipe()
	if err != nil || child.Start() != nil {
		t.Fatal("cannot start", err)
	}
	_, errRead := bufio.NewReader(pipe).ReadString('\n')
	errClose := pipe.Close()
	if err := child.Wait(); err != nil || errRead != nil || errClose != nil || stderr.Len() > 0 {
		t.Errorf("got %v, %v, %v and %q", err, errRead, errClose, &stderr)
	}
}

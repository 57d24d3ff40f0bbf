//go:build unix

package output

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// ClosedPipe reports whether err says that the reader has gone, as head does when it has enough.
func ClosedPipe(err error) bool { return errors.Is(err, syscall.EPIPE) }

// keepOwner gives file the group and owner of old, each as far as the user may.
func keepOwner(file *os.File, old fs.FileInfo) {
	if stat, ok := old.Sys().(*syscall.Stat_t); ok {
		_ = file.Chown(-1, int(stat.Gid))
		_ = file.Chown(int(stat.Uid), -1)
	}
}

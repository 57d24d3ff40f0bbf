package output

import (
	"errors"
	"io/fs"
	"os"

	"golang.org/x/sys/windows"
)

// ClosedPipe reports whether err says that the reader has gone, as head does when it has enough.
func ClosedPipe(err error) bool {
	return errors.Is(err, windows.ERROR_BROKEN_PIPE) || errors.Is(err, windows.ERROR_NO_DATA)
}

// keepOwner does nothing: a new file inherits its access list from the folder.
func keepOwner(*os.File, fs.FileInfo) {}

package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// maxLinks is the longest chain of symbolic links that Linux follows.
const maxLinks = 40

// A FileError is a failure to create or write the file that the user named.
type FileError struct {
	Path string
	Err  error
}

func (e *FileError) Error() string { return fmt.Sprintf("cannot write %s: %v", e.Path, e.Err) }
func (e *FileError) Unwrap() error { return e.Err }

// Save has write fill the file at path.
//
// A regular file is written beside its place and renamed once it is whole, with the permissions of
// the file that it replaces. If write fails or ctx ends, the old file stays and nothing else does.
// A symbolic link stays, and its target is replaced. Devices, pipes and names of open descriptors,
// such as /dev/stdout, are written directly.
func Save(ctx context.Context, path string, write func(io.Writer) error) error {
	if target, regular := resolve(path); regular {
		return replace(ctx, path, target, write)
	}
	return writeDirectly(path, write)
}

// Replaces reports whether [Save] would write path by way of a temporary file.
func Replaces(path string) bool {
	_, regular := resolve(path)
	return regular
}

// resolve follows symbolic links, dangling ones too, and reports whether they lead to the place of
// a regular file.
func resolve(path string) (target string, regular bool) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return path, false
	}
	for range maxLinks {
		dir, name := filepath.Split(path)
		dir, err := filepath.EvalSymlinks(dir + ".")
		if err != nil {
			return path, true // creating the file will say what is wrong
		}
		if dir == "/dev/fd" || strings.HasPrefix(dir, "/proc/") {
			return path, false
		}
		path = filepath.Join(dir, name)
		link, err := os.Readlink(path)
		if err != nil {
			return path, true
		}
		if path = link; !filepath.IsAbs(link) {
			path = dir + string(filepath.Separator) + link // not Join, which would take ".." for mere text
		}
	}
	return path, false
}

// writeDirectly appends, so that "-o /dev/stdout >> log" keeps the log.
func writeDirectly(path string, write func(io.Writer) error) error {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return blame(path, err)
	}
	err = write(namedWriter{file, path})
	if closeErr := file.Close(); err == nil {
		err = blame(path, closeErr)
	}
	return err
}

func replace(ctx context.Context, path, target string, write func(io.Writer) error) (err error) {
	old, err := statWritable(target)
	if err != nil {
		return blame(path, err)
	}
	file, err := createBeside(target, old)
	if err != nil {
		return blame(path, err)
	}
	defer func() {
		if err != nil {
			_ = file.Close()
			_ = os.Remove(file.Name())
		}
	}()
	if err := write(namedWriter{file, path}); err != nil {
		return err
	}
	// A crash must not trade the old file for one that never reached the disk. A new file risks
	// nothing, and is spared the wait.
	if old != nil {
		if err := file.Sync(); err != nil && !errors.Is(err, errors.ErrUnsupported) {
			return blame(path, err)
		}
	}
	if err := file.Close(); err != nil {
		return blame(path, err)
	}
	if err := context.Cause(ctx); err != nil {
		return err
	}
	return blame(path, os.Rename(file.Name(), target))
}

// statWritable describes the file at path, or returns nil if there is none. A rename would replace
// a write-protected file, so the protection is tried first.
func statWritable(path string) (fs.FileInfo, error) {
	file, err := os.OpenFile(path, os.O_WRONLY, 0)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	info, err := file.Stat()
	return info, errors.Join(err, file.Close())
}

// createBeside creates a hidden file in target's folder that is never more open to others than old.
func createBeside(target string, old fs.FileInfo) (*os.File, error) {
	mode := fs.FileMode(0o666)
	if old != nil {
		mode = old.Mode().Perm()
	}
	name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".sample-%016x.tmp", rand.Uint64()))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, fmt.Errorf("there is no folder %s", filepath.Dir(target))
	}
	if err == nil && old != nil {
		keepOwner(file, old)
		_ = file.Chmod(mode) // undoes the umask, where the file system has modes at all
	}
	return file, err
}

// A namedWriter reports failures under the name that the user gave, not the temporary one.
type namedWriter struct {
	file *os.File
	path string
}

func (w namedWriter) Write(p []byte) (int, error) {
	n, err := w.file.Write(p)
	return n, blame(w.path, err)
}

func blame(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &FileError{path, err}
}

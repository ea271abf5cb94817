// Package textio reads users' files as editors, spreadsheets and instruments save them.
package textio

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"

	"benchgen/internal/diag"
)

// ReadFile returns the bytes of a regular file of at most limit bytes.
// Where the file does not exist, errors.Is(err, fs.ErrNotExist) holds.
func ReadFile(path string, limit int64) ([]byte, error) {
	at, err := locate(path)
	switch {
	case err != nil:
		return nil, err
	case int64(len(at.unsaved)) > limit:
		return nil, tooLarge(path, limit)
	case at.unsaved != nil:
		return bytes.Clone(at.unsaved), nil
	}
	// Stat comes first, as opening a pipe would wait for a writer.
	info, err := at.stat(at.name)
	switch {
	case err != nil:
		return nil, unreadable(path, err)
	case info.IsDir():
		return nil, diag.New("this is a folder, not a file").At(path, 0).Fix("name a file in it")
	case !info.Mode().IsRegular():
		return nil, diag.New("this is a pipe or a device, not a file").At(path, 0).Fix("save its contents to a file first")
	case info.Size() > limit:
		return nil, tooLarge(path, limit)
	}
	file, err := at.open(at.name)
	if err != nil {
		return nil, unreadable(path, err)
	}
	contents := bytes.NewBuffer(make([]byte, 0, info.Size()+bytes.MinRead))
	_, err = contents.ReadFrom(io.LimitReader(file, limit+1))
	data := contents.Bytes()
	if err = errors.Join(err, file.Close()); err != nil {
		return nil, unreadable(path, err)
	}
	if int64(len(data)) > limit {
		return nil, tooLarge(path, limit)
	}
	return data, nil
}

// missing is a diagnostic that also matches fs.ErrNotExist.
type missing struct{ cause *diag.Error }

func (m missing) Error() string   { return m.cause.Error() }
func (m missing) Unwrap() []error { return []error{m.cause, fs.ErrNotExist} }

func unreadable(path string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		return missing{diag.New("no such file").At(path, 0).Fix("check the name and the folder")}
	}
	var withPath *fs.PathError
	if errors.As(err, &withPath) {
		err = withPath.Err
	}
	return diag.New("cannot be read: %v", err).At(path, 0).Fix("check its permissions, and close any program that holds it open")
}

func tooLarge(path string, limit int64) error {
	size := fmt.Sprintf("%d bytes", limit)
	if limit >= 1<<20 {
		size = fmt.Sprintf("%d MB", limit>>20)
	}
	return diag.New("larger than the limit of %s", size).At(path, 0).Fix("check that this is the right file, or save only the part that is needed")
}

package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strconv"
	"strings"
)

// ErrCutOff is the error of a file or record that ends too soon.
var ErrCutOff = errors.New("cut off before its end")

// ErrNoField starts the error of a record that lacks the field with the text.
var ErrNoField = errors.New("no text in the field")

// Cause strips the operation and the machine's own path from an error.
func Cause(err error) error {
	if e, ok := errors.AsType[*fs.PathError](err); ok {
		return e.Err
	}
	if errors.Is(err, io.ErrUnexpectedEOF) || err == io.EOF {
		return ErrCutOff
	}
	return err
}

// Survive turns a panic in another's parser into an error. It must be deferred.
func Survive(what string, err *error) {
	if p := recover(); p != nil {
		*err = fmt.Errorf("damaged %s: %v", what, p)
	}
}

// ErrOption is source.ErrOption.
var ErrOption = errors.New("bad option")

// OptionErrorf returns an error that matches ErrOption without repeating its words.
func OptionErrorf(format string, args ...any) error { return optionError(fmt.Sprintf(format, args...)) }

type optionError string

func (e optionError) Error() string        { return string(e) }
func (e optionError) Is(target error) bool { return target == ErrOption }

// Quoted shows a value in a message, cut short if need be.
func Quoted(s string) string {
	const most = 40
	if len(s) > most {
		s = strings.ToValidUTF8(s[:most], "") + "…"
	}
	return strconv.Quote(s)
}

// Listed shows names in a message, likewise.
func Listed(names []string) string {
	const most = 30
	if len(names) > most {
		names = append(names[:most:most], "…")
	}
	return strings.Join(names, ", ")
}

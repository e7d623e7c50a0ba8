package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"runtime"
	"strings"
	"syscall"
	"time"
	"unicode"

	"github.com/schollz/progressbar/v3"
	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/hdptopics/hdptopics/internal/text/prose"
)

// warn prints a warning on standard error.
func warn(cmd *cobra.Command, format string, args ...any) {
	fmt.Fprintln(cmd.ErrOrStderr(), "warning:", oneLine(fmt.Sprintf(format, args...)))
}

// oneLine makes a user's text safe to print: no line breaks, and no control
// characters that a terminal would obey.
func oneLine(s string) string {
	return strings.Join(strings.FieldsFunc(prose.Valid(s), func(r rune) bool {
		return unicode.IsSpace(r) || prose.Active(r)
	}), " ")
}

// A stickyWriter keeps its first error, so that commands can print their
// results without checking each line.
type stickyWriter struct {
	w   io.Writer
	err error
}

func (s *stickyWriter) Write(p []byte) (n int, err error) {
	if s.err == nil {
		n, s.err = s.w.Write(p)
	}
	return n, s.err
}

func closedPipe(err error) bool {
	const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232) // Windows' two names for it
	return errors.Is(err, syscall.EPIPE) ||
		runtime.GOOS == "windows" && (errors.Is(err, brokenPipe) || errors.Is(err, noData))
}

// A progress is one line on standard error that says what a command is doing.
// It shows nothing unless standard error is a terminal. With HDPTOPICS_PROGRESS=lines
// it prints whole lines instead, for another program to show. The zero value is ready.
type progress struct {
	bar   *progressbar.ProgressBar
	total int
	shown time.Time
}

// show reports that done of total steps are over. A total of 0 is unknown.
func (p *progress) show(done, total int, format string, args ...any) {
	if time.Since(p.shown) < 100*time.Millisecond {
		return
	}
	if p.shown = time.Now(); os.Getenv("HDPTOPICS_PROGRESS") == "lines" {
		fmt.Fprintln(os.Stderr, "progress:", oneLine(fmt.Sprintf(format, args...)))
		return
	}
	if !term.IsTerminal(int(os.Stderr.Fd())) {
		return
	}
	if p.bar == nil || total != p.total {
		p.clear()
		limit := total
		if total == 0 {
			limit = -1 // a spinner
		}
		p.total, p.bar = total, progressbar.NewOptions(limit,
			progressbar.OptionSetWriter(os.Stderr),
			progressbar.OptionSetWidth(20),
			progressbar.OptionSpinnerType(9),
			progressbar.OptionSetSpinnerChangeInterval(0),
			progressbar.OptionClearOnFinish())
	}
	p.bar.Describe(fmt.Sprintf(format, args...))
	_ = p.bar.Set(done) // a bar that cannot be drawn is no reason to stop
}

// clear removes the line, so that something else can be printed.
func (p *progress) clear() {
	if p.bar != nil {
		_ = p.bar.Clear()
	}
	p.bar, p.shown = nil, time.Time{}
}

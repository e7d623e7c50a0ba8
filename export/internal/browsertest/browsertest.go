// Package browsertest opens pages in headless Chromium for tests.
package browsertest

import (
	"bytes"
	"context"
	"fmt"
	"net/url"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/hdptopics/hdptopics/internal/testkit/testenv"
)

// A Tab fails its test if a page writes to the console, throws, or asks for
// anything but itself.
type Tab struct {
	t   testing.TB
	ctx context.Context

	mu     sync.Mutex
	opened map[string]bool
	faults []string
}

// Start starts a browser that ends with the test.
func Start(t testing.TB) *Tab {
	t.Helper()
	if testing.Short() {
		t.Skip("starts a browser")
	}
	// The defaults turn off background networking, and the sandbox only for root.
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(testenv.Tool(t, "chromium")), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND"), chromedp.Flag("hide-scrollbars", true),
		chromedp.Flag("disable-lcd-text", true), chromedp.Flag("font-render-hinting", "none"))
	ctx, stop := context.WithTimeout(context.Background(), 10*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)

	tab := &Tab{t: t, ctx: ctx, opened: map[string]bool{}}
	if err := chromedp.Listen(ctx, tab.watch); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		tab.mu.Lock()
		defer tab.mu.Unlock()
		for _, fault := range tab.faults {
			t.Error(fault)
		}
	})
	return tab
}

func (tab *Tab) watch(event any) {
	tab.mu.Lock()
	defer tab.mu.Unlock()
	switch e := event.(type) {
	case *runtime.EventConsoleAPICalled:
		tab.faults = append(tab.faults, fmt.Sprintf("the page called console.%s", e.Type))
	case *runtime.EventExceptionThrown:
		tab.faults = append(tab.faults, "the page threw "+(&chromedp.ExceptionError{ExceptionDetails: e.ExceptionDetails}).Error())
	case *log.EventEntryAdded:
		tab.faults = append(tab.faults, "the browser logged "+e.Entry.Text)
	case *network.EventRequestWillBeSent:
		if !tab.opened[e.Request.URL] && !strings.HasPrefix(e.Request.URL, "data:") {
			tab.faults = append(tab.faults, "the page asked for "+e.Request.URL)
		}
	}
}

// Open shows content as a file of the given name, in a window of the given size.
// The name may end in a fragment, as in "report.html#theme-1".
func (tab *Tab) Open(name string, content []byte, width, height int64) {
	tab.t.Helper()
	name, fragment, hasFragment := strings.Cut(name, "#")
	path := filepath.Join(tab.t.TempDir(), name)
	if err := os.WriteFile(path, content, 0o666); err != nil {
		tab.t.Fatal(err)
	}
	address := (&url.URL{Scheme: "file", Path: filepath.ToSlash(path)}).String()
	tab.mu.Lock()
	tab.opened[address] = true
	tab.mu.Unlock()
	if hasFragment {
		address += "#" + fragment
	}
	tab.Do(chromedp.EmulateViewport(width, height), chromedp.Navigate(address))
}

// Print prints the page on A4, and returns the text of each sheet as it is laid out.
func (tab *Tab) Print() []string {
	tab.t.Helper()
	reader := exec.Command(testenv.Tool(tab.t, "pdftotext"), "-layout", "-", "-")
	reader.Stdin = bytes.NewReader(Run(tab, chromedp.PrintToPDF(chromedp.PDFPaper(chromedp.PaperA4))))
	text, err := reader.Output()
	if err != nil {
		tab.t.Fatal(err)
	}
	return strings.Split(strings.TrimSuffix(string(text), "\f"), "\f")
}

// Download returns the path of the file that the browser saves after an action. The name may be a pattern.
func (tab *Tab) Download(name string, action func()) string {
	tab.t.Helper()
	dir := tab.t.TempDir()
	tab.Do(chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{Behavior: "allow", DownloadPath: dir})
		return err
	}))
	var again time.Time
	for end := time.Now().Add(time.Minute); time.Now().Before(end); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(again) { // on a busy machine Chromium now and then drops a download
			action()
			again = time.Now().Add(15 * time.Second)
		}
		paths, _ := filepath.Glob(filepath.Join(dir, name))
		for _, path := range paths {
			if info, err := os.Stat(path); err == nil && info.Size() > 0 {
				return path
			}
		}
	}
	tab.t.Fatalf("the browser saved no %s", name)
	return ""
}

// Do runs steps, such as clicks and key presses.
func (tab *Tab) Do(steps ...chromedp.Action[chromedp.Void]) {
	tab.t.Helper()
	Run(tab, chromedp.Steps(steps...))
}

// Run returns the result of an action.
func Run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	ctx, stop := context.WithTimeout(tab.ctx, time.Minute)
	defer stop()
	result, err := chromedp.Run(ctx, action)
	if err != nil {
		tab.t.Fatal(err)
	}
	return result
}

// Eval returns the value of a JavaScript expression or promise.
func Eval[T any](tab *Tab, expression string) T {
	tab.t.Helper()
	return Run(tab, chromedp.Evaluate[T](expression, chromedp.EvalAwaitPromise))
}

// Expect fails the test unless each JavaScript expression is true.
func (tab *Tab) Expect(expressions ...string) {
	tab.t.Helper()
	for _, e := range expressions {
		if !Eval[bool](tab, "Boolean("+e+")") {
			tab.t.Errorf("not true: %s", e)
		}
	}
}

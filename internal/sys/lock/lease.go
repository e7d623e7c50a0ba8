package lock

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"syscall"
	"time"
)

// A lease is a file that only one process can create. Unlike the system's lock it
// outlives a process that is killed, so it names its owner, who keeps touching it.
type lease struct {
	path, owner string
	stop        context.CancelFunc
}

// A lease is touched every renewal. Its lifetime allows for clocks that differ, and for NFS's cache of a minute.
const renewal, lifetime = 10 * time.Second, 2 * time.Minute

func takeLease(path string) (*lease, error) {
	if abandoned(path) {
		os.Remove(path)
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if errors.Is(err, fs.ErrExist) {
		return nil, ErrHeld
	} else if err != nil {
		return nil, err
	}
	owner := fmt.Sprintln(machine(), os.Getpid(), rand.Text())
	_, err = file.WriteString(owner)
	if err = cmp.Or(err, file.Close()); err != nil {
		os.Remove(path)
		return nil, err
	}
	ctx, stop := context.WithCancel(context.Background())
	l := &lease{path, owner, stop}
	go l.renew(ctx)
	return l, nil
}

// machine names the place within which a process's id has a meaning.
func machine() string {
	host, _ := os.Hostname()
	container, _ := os.Readlink("/proc/self/ns/pid")
	return host + "/" + container
}

// abandoned reports whether a lease has run out, or its owner ran on this machine and has ended.
func abandoned(path string) bool {
	owner, _ := os.ReadFile(path)
	info, err := os.Stat(path)
	if err != nil || time.Since(info.ModTime()) > lifetime {
		return err == nil
	}
	var where string
	var pid int
	if _, err := fmt.Sscan(string(owner), &where, &pid); err != nil || where != machine() {
		return false
	}
	process, err := os.FindProcess(pid)
	if err != nil {
		return true
	}
	defer process.Release()
	return errors.Is(process.Signal(syscall.Signal(0)), os.ErrProcessDone)
}

func (l *lease) renew(ctx context.Context) {
	for tick := time.Tick(renewal); ; {
		select {
		case <-ctx.Done():
			return
		case now := <-tick:
			if l.held() {
				_ = os.Chtimes(l.path, now, now) // the next try may succeed
			}
		}
	}
}

func (l *lease) held() bool {
	owner, _ := os.ReadFile(l.path)
	return string(owner) == l.owner
}

func (l *lease) end() {
	if l.stop(); l.held() {
		os.Remove(l.path)
	}
}

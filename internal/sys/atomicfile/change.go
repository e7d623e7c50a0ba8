package atomicfile

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
)

// A change is a commit under way. [Set] describes its steps.
type change struct {
	Set
	names []string
	links bool
}

// begin makes the staged files durable, and then the plan.
func (c change) begin(p plan) error {
	err := c.each(func(name string) error { return c.disk.MkdirAll(filepath.Dir(c.target(name))) })
	if err != nil {
		return err
	}
	if err = c.sync(filepath.Join(c.scratch, newSide)); err == nil {
		err = c.turn(oldSide)
	}
	if err == nil {
		err = replace(c.disk, c.work("plan"), func(w io.Writer) error { return json.NewEncoder(w).Encode(p) })
	}
	if err != nil {
		return Blame(c.dir, err)
	}
	return nil
}

func (c change) move(from, to string) error {
	if err := c.vacate(from); err != nil {
		return err
	}
	if err := c.turn(to); err != nil {
		return Blame(c.dir, err)
	}
	return c.settle(to)
}

// undo brings the old files back, however far the commit got.
func (c change) undo() error {
	side, err := c.side()
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	if side == newSide {
		if err := c.move(newSide, oldSide); err != nil {
			return err
		}
	}
	c.prune()
	return c.Recover()
}

func (c change) vacate(side string) error {
	err := c.each(func(name string) error {
		target, kept := c.target(name), c.work(side, name)
		if there, err := c.plain(target); !there {
			return err
		}
		if err := c.disk.MkdirAll(filepath.Dir(kept)); err != nil {
			return err
		}
		if c.links && c.disk.Link(target, kept) == nil {
			return nil
		}
		return c.disk.Rename(target, kept)
	})
	if err == nil {
		err = c.sync(filepath.Join(c.scratch, side))
	}
	if err == nil && c.links {
		err = c.each(func(name string) error {
			via, err := filepath.Rel(filepath.Dir(c.target(name)), c.work("current", name))
			if err != nil {
				return err
			}
			return c.symlink(via, c.target(name))
		})
	}
	if err != nil {
		return err
	}
	return c.sync(".")
}

func (c change) turn(side string) error {
	if !c.links {
		return replace(c.disk, c.work("current"), func(w io.Writer) error {
			_, err := io.WriteString(w, side)
			return err
		})
	}
	if err := c.symlink(side, c.work("current")); err != nil {
		return err
	}
	return c.disk.SyncDir(c.work())
}

// side returns the side that counts.
func (c change) side() (side string, err error) {
	path := c.work("current")
	plain, err := c.plain(path)
	if plain {
		var data []byte
		data, err = c.disk.ReadFile(path)
		side = string(data)
	} else if err == nil {
		side, err = c.disk.Readlink(path)
	}
	if err == nil && side != oldSide && side != newSide {
		return "", fmt.Errorf("%s is damaged; choose another folder", path)
	}
	return side, err
}

func (c change) settle(side string) error {
	err := c.each(func(name string) error {
		target, kept := c.target(name), c.work(side, name)
		if there, err := c.plain(target); there || err != nil {
			return err // never vacated, settled already, or saved by the user since a crash
		}
		if there, err := c.plain(kept); err != nil {
			return err
		} else if !there {
			return c.remove(target)
		}
		if err := c.disk.MkdirAll(filepath.Dir(target)); err != nil {
			return err
		}
		return c.disk.Rename(kept, target)
	})
	if err != nil {
		return err
	}
	return c.sync(".")
}

// each stops at the first name that fails, and blames it.
func (c change) each(step func(name string) error) error {
	for _, name := range c.names {
		if err := step(name); err != nil {
			return Blame(c.target(name), err)
		}
	}
	return nil
}

// folders lists those that lead to the names under root, the deepest first.
func (c change) folders(root string) []string {
	set := map[string]bool{}
	for _, name := range c.names {
		for dir := filepath.Dir(filepath.Join(root, name)); dir != "."; dir = filepath.Dir(dir) {
			set[c.target(dir)] = true
		}
	}
	list := slices.Sorted(maps.Keys(set))
	slices.Reverse(list)
	return list
}

// sync makes the names under root durable.
func (c change) sync(root string) error {
	for _, dir := range append(c.folders(root), c.dir) {
		if err := c.disk.SyncDir(dir); err != nil {
			return Blame(c.dir, err)
		}
	}
	return nil
}

// prune removes the folders that were left empty.
func (c change) prune() {
	for _, dir := range c.folders(".") {
		if info, err := c.disk.Lstat(dir); err == nil && info.IsDir() {
			_ = c.disk.Remove(dir) // fails unless it is empty
		}
	}
}

// symlink makes path a link, whatever it was, in one step.
func (c change) symlink(contents, path string) error {
	temp := TempName(c.work("link"))
	if err := c.disk.Symlink(contents, temp); err != nil {
		return err
	}
	return c.disk.Rename(temp, path)
}

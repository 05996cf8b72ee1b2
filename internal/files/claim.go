package files

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// newStage makes a stage in parent, and clears those that killed runs left there.
// A stage is locked for as long as its process lives, until release is called.
func newStage(parent string) (stage string, release func(), err error) {
	clearDeadStages(parent)
	if stage, err = os.MkdirTemp(parent, stagePrefix); err != nil {
		return "", nil, err
	}
	unlock, err := lockFolder(stage, syscall.LOCK_EX)
	if err != nil { // this file system has no locks, so nobody clears stages on it
		unlock = func() {}
	}
	// Some work keeps only nameless scratch files for long, and an empty stage passes for a new one.
	holder := stage
	stage = filepath.Join(holder, "files")
	return stage, func() {
		_ = os.RemoveAll(holder) // a later run clears what stays
		unlock()
	}, os.Mkdir(stage, 0o777)
}

func clearDeadStages(parent string) {
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if !entry.IsDir() || !strings.HasPrefix(entry.Name(), stagePrefix) {
			continue
		}
		stage := filepath.Join(parent, entry.Name())
		if info, err := entry.Info(); err != nil || time.Since(info.ModTime()) < time.Minute && isEmpty(stage) {
			continue // it may not be locked yet
		}
		if unlock, err := lockFolder(stage, syscall.LOCK_EX|syscall.LOCK_NB); err == nil {
			_ = os.RemoveAll(stage) // it may be another user's
			unlock()
		}
	}
}

func lockFolder(dir string, how int) (unlock func(), err error) {
	folder, err := os.Open(dir)
	if err != nil {
		return nil, err
	}
	if err := syscall.Flock(int(folder.Fd()), how); err != nil {
		return nil, errors.Join(err, folder.Close())
	}
	return func() { _ = folder.Close() }, nil // nothing was written
}

func isEmpty(dir string) bool {
	entries, _ := os.ReadDir(dir)
	return len(entries) == 0
}

// Scratch makes a hidden folder in dir, which a later run clears if this one is killed.
func Scratch(dir string) (scratch string, release func(), err error) {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return "", nil, err
	}
	return newStage(dir)
}

package files

import (
	"cmp"
	"errors"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/etmap/etmap/internal/testenv"
)

func TestFailureLeavesNothing(t *testing.T) {
	root := t.TempDir()
	dir := filepath.Join(root, "a", "b")
	err := Folder(dir, false, nil, func(stage string) error {
		testenv.Must(t, Write(filepath.Join(stage, "half"), Bytes([]byte("x"))))
		return errors.New("broke in " + stage)
	})
	testenv.Fails(t, err, "broke in "+dir)
	if left, _ := os.ReadDir(root); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestExistingFileIsKeptUnlessOverwritten(t *testing.T) {
	path := testenv.File(t, "result", "old")
	for _, c := range []struct {
		overwrite bool
		want      string
	}{{false, "old"}, {true, "new"}} {
		err := File(path, c.overwrite, Bytes([]byte("new")))
		if got, _ := os.ReadFile(path); string(got) != c.want || (err == nil) != c.overwrite {
			t.Errorf("overwrite %v: holds %q, error %v", c.overwrite, got, err)
		}
	}
}

func TestStampIsChecked(t *testing.T) {
	for content, want := range map[string]string{
		`{"format": "etmap-run", "version": 2}`: "upgrade it to read version 2",
		`{"format": "other", "version": 1}`:     "not an etmap-run file",
		`{"format"`:                             "not an etmap-run file",
	} {
		testenv.Fails(t, ReadJSON(testenv.File(t, "run.json", content), Stamp{"etmap-run", 1}, new(Stamp)), "run.json", want)
	}
}

func TestALaterRunClearsTheStageOfAKilledOne(t *testing.T) {
	dir := t.TempDir()
	dead := filepath.Join(dir, stagePrefix+"1")
	long := time.Now().Add(-time.Hour)
	if err := cmp.Or(os.Mkdir(dead, 0o777), os.Chtimes(dead, long, long)); err != nil {
		t.Fatal(err)
	}
	err := Folder(dir, false, nil, func(stage string) error {
		// The stage of a run that is still going must outlive another's start.
		return cmp.Or(File(filepath.Join(dir, "b"), false, Bytes(nil)), Write(filepath.Join(stage, "a"), Bytes(nil)))
	})
	if left, _ := filepath.Glob(filepath.Join(dir, stagePrefix+"*")); err != nil || left != nil {
		t.Errorf("%v, leaving %v", err, left)
	}
}

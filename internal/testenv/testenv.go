// Package testenv gives tests their data. Importing it also seeds the property
// tests, so that a run can be repeated; -rapid.seed=0 draws a new seed.
package testenv

import (
	"encoding/csv"
	"flag"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	_ "pgregory.net/rapid" // registers the flag that init sets
)

func init() {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
}

// Root is the repository's folder.
func Root() string {
	_, file, _, _ := runtime.Caller(0)
	return filepath.Join(filepath.Dir(file), "..", "..")
}

// RealDir is the folder of third-party files, or "" if it is absent.
func RealDir() string {
	dir := os.Getenv("ETMAP_REAL_DATA")
	if dir == "" {
		dir = filepath.Join(Root(), "..", "shared", "data")
	}
	if _, err := os.Stat(dir); err != nil {
		return ""
	}
	return dir
}

// Real is the path of a third-party file. The test is skipped without them.
func Real(t testing.TB, path string) string {
	t.Helper()
	if RealDir() == "" {
		t.Skip("real data not found: set ETMAP_REAL_DATA to the folder that holds landsat/ and stations/")
	}
	return filepath.Join(RealDir(), path)
}

// Table is the path of a file in testdata/tables.
func Table(name string) string { return filepath.Join(Root(), "testdata", "tables", name) }

// Row is a line of a reference table, by column name.
type Row map[string]string

// Number is the cell of a column, or NaN if that is not a number.
func (r Row) Number(column string) float64 {
	v, err := strconv.ParseFloat(r[column], 64)
	if err != nil {
		return math.NaN()
	}
	return v
}

// Rows reads a plain CSV file, independently of the product's table reader.
func Rows(t testing.TB, path string) []Row {
	t.Helper()
	data, err := os.ReadFile(path)
	Must(t, err)
	lines, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	Must(t, err)
	if len(lines) < 2 {
		t.Fatalf("%s has no rows", path)
	}
	rows := make([]Row, len(lines)-1)
	for i, line := range lines[1:] {
		rows[i] = Row{}
		for k, name := range lines[0] {
			rows[i][name] = line[k]
		}
	}
	return rows
}

// File writes content to a new temporary file and returns its path.
func File(t testing.TB, name, content string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), name)
	Must(t, os.WriteFile(path, []byte(content), 0o600))
	return path
}

// Must ends the test on an error.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Fails checks that err is an error whose text holds every one of parts.
func Fails(t testing.TB, err error, parts ...string) {
	t.Helper()
	if err == nil {
		t.Errorf("no error, want one with %q", parts)
		return
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("error %q lacks %q", err, part)
		}
	}
}

// Near checks that got is within tolerance of want. NaN is near nothing.
func Near(t testing.TB, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s = %.7g, want %.7g ± %g", what, got, want, tolerance)
	}
}

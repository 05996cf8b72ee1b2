package main

import (
	"cmp"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/etmap/etmap/internal/testenv"
)

var printedFlag = regexp.MustCompile(`(--[a-z-]+) ('[^']*'|[^\s,]+)`)

// remedyIn is the nth flag that a message offers, with the user's answer for its placeholder.
func remedyIn(t *testing.T, message string, n int, answer string) []string {
	t.Helper()
	found := printedFlag.FindAllStringSubmatch(message, -1)
	if n >= len(found) {
		t.Fatalf("no flag %d in: %s", n, message)
	}
	fill := strings.NewReplacer("NAME=HEADER[:UNIT]", answer, "UNIT", answer, "HEADER", answer, "NAME", answer, "YEAR", answer)
	return []string{found[n][1], fill.Replace(strings.Trim(found[n][2], "'"))}
}

func TestEachRefusalsRemedyGivesTheRightValue(t *testing.T) {
	t.Parallel()
	const days = "2015-01-28,%\n2015-01-29,%\n2015-01-30,%\n"
	daily := func(header, cells string) string { return header + "\n" + strings.ReplaceAll(days, "%", cells) }
	for _, c := range []struct {
		file, text string
		flags      []int // which of those printed to take
		answer     string
		want       string
	}{
		{file: "logger-outage.csv", want: "2021-09-03 08:00,11,58"},
		{file: "two-stations-week.csv", want: "2022-06-01,Pampa Alta,4.5,19.7"},
		{file: "hobo-long.csv", flags: []int{1}, want: "2019-06-21 08:00,11,58"},
		{file: "cr2-monthly.txt", answer: "rain", want: "2018-01,9000002,65.2"},
		{file: "headerless-date.txt", flags: []int{0, 1}, answer: "tmax=4", want: "1990-01,19.7"},
		{text: "date,tmax\n15001,20\n15002,21\n", flags: []int{1}, want: "2015-01-02,21"},
		{text: daily("date,Tmax", "194"), answer: "0.1C", want: "2015-01-28,19.4"},
		{text: daily("date,Tmax (°C)", "194"), answer: "0.1C", want: "2015-01-28,19.4"},
		{text: daily("date,Viento", "7.2"), answer: "km/h", want: "2015-01-28,2"},
		{text: daily("date,Tmax (°F),Precip", "59,0.5"), answer: "inches", want: "2015-01-28,15,12.7"},
		{text: daily("date,Temp,Temp", "12,31"), want: "2015-01-28,12"},
		{text: daily("date,Temp 13h", "12"), want: "2015-01-28,12"},
		{text: daily("date,chuva d'ontem: total", "3"), want: "2015-01-28,3"},
		{text: daily("date,Lluvia (%)", "3"), answer: "mm", want: "2015-01-28,3"},
		{text: daily("date,QX", "3"), answer: "pan=QX", want: "2015-01-28,3"},
		{text: daily("date,rain", "-1") + "2015-01-31,4\n", want: "2015-01-30,\n2015-01-31,4"},
		{text: "date,rain\n2015-01-30,roto\n2015-01-31,2\n2015-02-01,¿?a\n", flags: []int{0, 1}, want: "2015-01-31,2"},
		{text: "date,Hora,tmax\n2015-01-30,tarde,20\n2015-01-31,14:00,21\n", want: "2015-01-31,21"},
		{text: daily("date,lugar,rain", "A,1") + strings.ReplaceAll(days, "%", "B,2"), flags: []int{1}, answer: "lugar", want: "2015-01-28,B,2"},
		{text: "Lluvia\ndia,ene,feb,mar,abr,may,jun\n1,1,2\n", answer: "1999", want: "1999-02-01,2"},
		{text: "date,rain\n2015-01-01,1\n2015-01-02,1\n2015-01-03,1\n2015-01-04,5\n2015-01-05,5\n2015-01-06,5\n2015-01-07,8\n2015-01-08,8\n", want: "2015-01-07,3\n2015-01-08,0"},
	} {
		path := filepath.Join(testenv.Root(), "testdata", "cases", "stations", c.file)
		if c.text != "" {
			path = testenv.File(t, "record.csv", c.text)
		}
		args := []string{"station", "read", path}
		command, _, message := start(t, "", args...)
		if command.Wait() == nil {
			t.Errorf("%s is not refused", cmp.Or(c.file, c.text))
			continue
		}
		if c.flags == nil {
			c.flags = []int{0}
		}
		for _, n := range c.flags {
			args = append(args, remedyIn(t, message.String(), n, c.answer)...)
		}
		if got := etmap(t, "", 0, args...); !strings.Contains(got, c.want) {
			t.Errorf("%q gives\n%s", args[3:], got)
		}
	}
}

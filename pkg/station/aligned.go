package station

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/etmap/etmap/internal/table"
)

// Text whose columns only blanks separate loses its empty cells, and parts its
// names. Where the columns are aligned, positions tell what belongs where.

var token = regexp.MustCompile(`\S+(?: [APap][Mm]\b)?`)

// maxAligned bounds the columns matched by position, which takes quadratic time.
const maxAligned = 500

// A span is a word and the characters that it takes in its line.
type span struct {
	text       string
	start, end int
}

func spansOf(line string) (spans []span) {
	at, position := 0, 0
	for _, m := range token.FindAllStringIndex(line, maxAligned) {
		start := position + utf8.RuneCountInString(line[at:m[0]])
		at, position = m[1], start+utf8.RuneCountInString(line[m[0]:m[1]])
		spans = append(spans, span{line[m[0]:m[1]], start, position})
	}
	return spans
}

func (s span) overlap(other span) int { return min(s.end, other.end) - max(s.start, other.start) }

// nearest is the column that a word overlaps most, or misses by least.
func (s span) nearest(columns []span) (best int) {
	for i, column := range columns {
		if s.overlap(column) >= s.overlap(columns[best]) {
			best = i
		}
	}
	return best
}

// byPosition puts each word of a header line in the column that stands nearest
// below it, unless there is just a word for each.
func byPosition(header, columns table.Row) []string {
	spans := spansOf(columns.Text)
	if len(header.Cells) == len(columns.Cells) || len(monthColumns(header.Cells)) >= 6 || !strings.Contains(header.Text, "  ") || spans == nil {
		return header.Cells
	}
	cells := make([]string, len(spans))
	for _, word := range spansOf(header.Text) {
		i := word.nearest(spans)
		cells[i] = strings.TrimSpace(cells[i] + " " + word.text)
	}
	return cells
}

// underHeader cuts rows by the header's words. It returns nil unless each number
// stands alone under one, flush with the others there.
func underHeader(header table.Row, rows []table.Row) []table.Row {
	columns := spansOf(header.Text)
	if len(columns) != len(header.Cells) {
		return nil
	}
	first := make([]*span, len(columns))
	offLeft, offRight := make([]bool, len(columns)), make([]bool, len(columns))
	cut := slices.Clone(rows)
	for r, row := range rows {
		if !isData(row) || isSummary(row.Cell(0)) {
			continue
		}
		cut[r].Cells = make([]string, len(columns))
		for _, word := range spansOf(row.Text) {
			i := word.nearest(columns)
			cell := &cut[r].Cells[i]
			if table.IsNumber(*cell) || table.IsNumber(word.text) && *cell == "" && word.overlap(columns[i]) <= 0 {
				return nil
			}
			if *cell == "" && table.IsNumber(word.text) {
				if first[i] == nil {
					first[i] = &word
				}
				offLeft[i], offRight[i] = offLeft[i] || word.start != first[i].start, offRight[i] || word.end != first[i].end
			}
			if offLeft[i] && offRight[i] {
				return nil
			}
			*cell = strings.TrimSpace(*cell + " " + word.text)
		}
	}
	return cut
}

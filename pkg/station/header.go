package station

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/etmap/etmap/internal/table"
)

// isUpperHeader recognises a first header row that leaves the date's column blank.
func isUpperHeader(row, header table.Row, byBlanks bool) bool {
	startsLater := row.Cell(0) == ""
	if byBlanks {
		startsLater = indent(row.Text) > indent(header.Text)+len(header.Cell(0)) && len(row.Cells) > len(header.Cells)/2
	}
	return startsLater && len(row.Cells) > 2 && !slices.ContainsFunc(row.Cells, table.IsNumber) && len(monthColumns(header.Cells)) < 6
}

func indent(line string) int { return len(line) - len(strings.TrimLeft(line, " ")) }

func joinHalfOfDay(row table.Row) table.Row {
	for i := 1; i < min(len(row.Cells), 4); i++ {
		if strings.Contains(row.Cells[i-1], ":") && halfOfDay.MatchString(row.Cells[i]) {
			row.Cells = slices.Replace(row.Cells, i-1, i+1, row.Cells[i-1]+row.Cells[i])
		}
	}
	return row
}

// joinRows joins two header rows cell by cell. A heading merged over several
// columns, such as a temperature over MAX and MIN, is repeated.
func joinRows(upper, lower []string) []string {
	joined, heading := make([]string, max(len(upper), len(lower))), ""
	for i := range joined {
		top, bottom := table.Row{Cells: upper}.Cell(i), table.Row{Cells: lower}.Cell(i)
		if strings.Trim(bottom, "-=_") == "" {
			bottom = ""
		}
		if top == "" && isQualifier(bottom) {
			top = heading
		}
		heading, joined[i] = top, strings.TrimSpace(top+" "+bottom)
	}
	return joined
}

func isQualifier(cell string) bool {
	folded := table.Fold(cell)
	return folded != "" && qualifier.FindString(folded) == folded
}

// addSubHeader also undoes what saving a web table does: its merged cells
// vanish, and leave MAX, MIN at the start of a short row.
func (b *block) addSubHeader(cells []string, width int) {
	extra := width - len(b.headers)
	at := slices.IndexFunc(b.headers, func(header string) bool { return variableOf(header) == TMean })
	if !isQualifier(cells[0]) || extra < 1 || extra >= len(cells) || at < 0 {
		b.headers = joinRows(b.headers, cells)
		return
	}
	b.headers = slices.Replace(b.headers, at, at+1, joinRows(b.headers[at:at+1], cells[:extra+1])...)
	b.names = b.headers
}

var token = regexp.MustCompile(`\S+(?: [APap][Mm]\b)?`)

// maxAligned bounds the columns matched by position, which takes quadratic time.
const maxAligned = 500

// byPosition puts each word of a header line in the column of the data that
// stands nearest below it, unless there is just a word for each.
func byPosition(header, data table.Row) []string {
	if len(header.Cells) == len(data.Cells) || len(monthColumns(header.Cells)) >= 6 || !strings.Contains(header.Text, "  ") {
		return header.Cells
	}
	columns := token.FindAllStringIndex(data.Text, maxAligned)
	cells := make([]string, len(columns))
	for _, word := range token.FindAllStringIndex(header.Text, maxAligned) {
		start, end := utf8.RuneCountInString(header.Text[:word[0]]), utf8.RuneCountInString(header.Text[:word[1]])
		overlap := func(i int) int { return min(end, columns[i][1]) - max(start, columns[i][0]) }
		best := 0
		for i := range columns {
			if overlap(i) >= overlap(best) {
				best = i
			}
		}
		cells[best] = strings.TrimSpace(cells[best] + " " + header.Text[word[0]:word[1]])
	}
	return cells
}

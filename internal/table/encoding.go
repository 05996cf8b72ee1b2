package table

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"github.com/etmap/etmap/internal/lang"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode turns a text file into UTF-8 with plain line ends, and names the
// encoding that it had. name forces one.
func Decode(data []byte, name string) (text, found string, err error) {
	var chosen encoding.Encoding
	found = name
	if name == "" {
		data = mendUTF8(data)
		chosen, found = detectEncoding(data)
	} else if chosen, err = ianaindex.IANA.Encoding(name); err != nil || chosen == nil {
		return "", "", lang.Errorf("unknown encoding %q: try utf-8, windows-1252 or cp850", name)
	}
	if chosen != nil {
		if data, err = chosen.NewDecoder().Bytes(data); err != nil {
			return "", "", lang.Errorf("not %s text: %w", found, err)
		}
	}
	text = strings.TrimLeft(strings.TrimRight(string(data), "\x00\x1a"), "\ufeff")
	if strings.ContainsRune(text, 0) {
		return "", "", errors.New("this is neither text nor a workbook")
	}
	if strings.ContainsRune(text, '\r') {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, found, nil
}

// mendUTF8 reads as Windows-1252 the stray bytes of a text that is mostly UTF-8,
// as when a line is pasted in from an older file.
func mendUTF8(data []byte) []byte {
	if utf8.Valid(data) || bytes.IndexByte(data, 0) >= 0 {
		return data
	}
	mended, margin := make([]byte, 0, len(data)), 0
	for rest := data; len(rest) > 0; {
		r, size := utf8.DecodeRune(rest)
		if size > 1 {
			margin++
		} else if r == utf8.RuneError {
			r, margin = charmap.Windows1252.DecodeByte(rest[0]), margin-1
		}
		mended, rest = utf8.AppendRune(mended, r), rest[size:]
	}
	if margin < 0 {
		return data
	}
	return mended
}

// detectEncoding returns nil for UTF-8.
func detectEncoding(data []byte) (encoding.Encoding, string) {
	head := data[:min(len(data), 512)]
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("\xff\xfe\x00\x00")), bytes.HasPrefix(data, []byte("\x00\x00\xfe\xff")):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), "UTF-32"
	case bytes.HasPrefix(data, []byte("\xff\xfe")), zeros[1] > len(head)/4 && zeros[0] == 0:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), "UTF-16"
	case bytes.HasPrefix(data, []byte("\xfe\xff")), zeros[0] > len(head)/4 && zeros[1] == 0:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM), "UTF-16"
	case utf8.Valid(data):
		return nil, "UTF-8"
	}
	return likeliestCodePage(data)
}

// likeliestCodePage is the one under which most bytes are Western letters,
// with those of Spanish counted twice.
func likeliestCodePage(data []byte) (best encoding.Encoding, name string) {
	var counts [256]int
	for _, b := range data {
		counts[b]++
	}
	most := -1
	for _, page := range []struct {
		name string
		*charmap.Charmap
	}{{"Windows-1252", charmap.Windows1252}, {"CP850", charmap.CodePage850}, {"Macintosh", charmap.Macintosh}} {
		score := 0
		for _, letter := range strings.Repeat("áéíóúñÁÉÍÓÚÑü°º²", 2) + "àâãäçèêëîïôõöÃÇ" {
			if b, ok := page.EncodeRune(letter); ok {
				score += counts[b]
			}
		}
		if score > most {
			best, name, most = page.Charmap, page.name, score
		}
	}
	return best, name
}

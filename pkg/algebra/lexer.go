package algebra

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endOfText tokenKind = iota
	endOfLine
	commentToken
	numberToken
	nameToken
	symbolToken
)

type token struct {
	kind tokenKind
	text string // a symbol's usual spelling
	at   position
	end  int
}

const namePattern = `[\pL_][\pL\pN_]*`

var (
	leadingName   = regexp.MustCompile(`^` + namePattern)
	leadingNumber = regexp.MustCompile(`^(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?`)
	leadingSymbol = regexp.MustCompile(`^(\*\*|[<>=!]=|<>|&&|\|\||[-+*/^<>=(),&|!−–×·÷≤≥≠])`)
)

// spellings are those of other raster calculators, and of text pasted from papers.
var spellings = map[string]string{
	"**": "^", "<>": "!=", "&&": "and", "&": "and", "||": "or", "|": "or", "!": "not",
	"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/", "≤": "<=", "≥": ">=", "≠": "!=",
	"and": "and", "or": "or", "not": "not", "AND": "and", "OR": "or", "NOT": "not",
}

// IsName reports whether an equation or an input can be called text.
func IsName(text string) bool {
	_, isConstant := namedConstants[text]
	return text != "" && leadingName.FindString(text) == text && spellings[text] == "" && !isConstant
}

// tokenize ends with an endOfText token. Inside parentheses, it drops line ends
// and comments, so that an equation can continue.
func tokenize(src *source) ([]token, error) {
	var tokens []token
	depth := 0
	for offset := 0; ; {
		rest := strings.TrimLeft(src.text[offset:], " \t\r\u00a0\ufeff")
		at := position{src, len(src.text) - len(rest)}
		kind, text := scan(rest)
		offset = at.offset + len(text)
		if kind == endOfText && rest != "" {
			r, _ := utf8.DecodeRuneInString(rest)
			return nil, at.errorf("unexpected character %q", r)
		}
		if usual, ok := spellings[text]; ok {
			kind, text = symbolToken, usual
		}
		switch {
		case text == "(":
			depth++
		case text == ")":
			depth--
		case depth > 0 && (kind == endOfLine || kind == commentToken):
			continue
		}
		tokens = append(tokens, token{kind: kind, text: text, at: at, end: offset})
		if kind == endOfText {
			return tokens, nil
		}
	}
}

func scan(rest string) (tokenKind, string) {
	switch {
	case strings.HasPrefix(rest, "\n"):
		return endOfLine, "\n"
	case strings.HasPrefix(rest, "#"):
		line, _, _ := strings.Cut(rest, "\n")
		return commentToken, line
	}
	if text := leadingSymbol.FindString(rest); text != "" {
		return symbolToken, text
	}
	if text := leadingNumber.FindString(rest); text != "" {
		return numberToken, text
	}
	if text := leadingName.FindString(rest); text != "" {
		return nameToken, text
	}
	return endOfText, ""
}

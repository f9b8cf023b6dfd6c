package jsonfile

import (
	"bytes"
	"errors"
	"io"

	"github.com/go-json-experiment/json/jsontext"

	"knapipe/format/input/internal/source"
)

// A tokens reads JSON a token at a time, and knows the place of each.
//
// The decoder is encoding/json/jsontext, which Go 1.26 has only as a module.
// That of encoding/json allocates for every token.
type tokens struct {
	relaxed
	decoder jsontext.Decoder
	last    source.Place // of the last token or error
	scratch []byte
}

// A token's text is valid until the next is read. That of a string has no
// quotes or escapes, and that of null is empty.
type token struct {
	kind jsontext.Kind
	text []byte
	at   source.Place
}

// restart makes the decoder forget all, and begin at the present piece.
func (t *tokens) restart() {
	t.sent, t.offset, t.passed, t.err = 0, 0, 0, nil
	// Repeated keys and other encodings than UTF-8 are dealt with where they matter.
	t.decoder.Reset(&t.relaxed, jsontext.AllowDuplicateNames(true), jsontext.AllowInvalidUTF8(true))
}

// next returns io.EOF only between values at the top.
func (t *tokens) next() (token, error) {
	var text []byte
	var err error
	kind, length := t.decoder.PeekKind(), 1
	switch kind {
	case '"', '0', 't', 'f', 'n':
		text, err = t.decoder.ReadValue()
		length = len(text)
	default:
		_, err = t.decoder.ReadToken()
	}
	if err != nil {
		return token{}, t.explain(err)
	}
	t.last = t.place(t.decoder.InputOffset() - int64(length))
	switch kind {
	case '"':
		text = t.unquote(text)
	case 'n':
		text = nil
	case '[', '{':
		if t.decoder.StackDepth() > source.MaxNesting {
			err = t.src.TooLarge(t.last, "the JSON is nested too deeply: the limit is %d levels", source.MaxNesting)
		}
	}
	return token{kind, text, t.last}, err
}

func (t *tokens) unquote(quoted []byte) []byte {
	if quoted = t.src.Text(quoted); bytes.IndexByte(quoted, '\\') < 0 {
		return quoted[1 : len(quoted)-1]
	}
	t.scratch, _ = jsontext.AppendUnquote(t.scratch[:0], quoted) // half a surrogate pair becomes U+FFFD
	return t.scratch
}

func (t *tokens) explain(err error) error {
	t.last = t.at
	syntax, isSyntax := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case t.err != nil && !errors.Is(t.err, io.EOF):
		return t.err
	case !isSyntax:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF):
		return t.src.Invalid(t.last, "the JSON is cut short")
	}
	t.last = t.place(syntax.ByteOffset)
	at := t.last
	if syntax.ByteOffset < t.offset { // a comma or a colon, which the decoder judges by the token after it
		at = t.before
	}
	return t.src.Invalid(at, "the JSON is broken: %v", syntax.Err)
}

// each hands visit the first token of each element, or each key, of the array
// or object that is open. It is for visit to read the rest.
func (t *tokens) each(visit func(token) error) error {
	for {
		first, err := t.next()
		if err != nil || first.kind == ']' || first.kind == '}' {
			return err
		}
		if err := visit(first); err != nil {
			return err
		}
	}
}

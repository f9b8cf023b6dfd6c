// Package xlsx reads the values of the cells of an Office Open XML workbook.
//
// It stands on archive/zip and encoding/xml. Excelize would do the job, but
// builds its tables as a program starts, which would double a short run's time.
package xlsx

import (
	"archive/zip"
	"bytes"
	"cmp"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"path"
	"strconv"
	"strings"
	"unicode/utf8"

	"knapipe/format"
	"knapipe/format/input/internal/limit"
)

// ErrNoWorkbook is the error for a zip archive of something else.
var ErrNoWorkbook = errors.New("no workbook")

// A Workbook is a file that has been opened.
type Workbook struct {
	Sheets []Sheet

	archive *zip.Reader
	shared  [][]byte // the texts that cells refer to by number
	isDate  []bool   // for each style
}

// A Sheet is a worksheet. A sheet that only holds a chart is not one.
type Sheet struct {
	Name   string
	Hidden bool
	part   string
}

type relationship struct {
	ID     string `xml:"Id,attr"`
	Type   string `xml:"Type,attr"`
	Target string `xml:"Target,attr"`
}

// Open reads all of a workbook but its sheets.
func Open(file []byte) (*Workbook, error) {
	archive, err := zip.NewReader(bytes.NewReader(file), int64(len(file)))
	if err != nil {
		return nil, err
	}
	// The zip reader holds each part to the size that it declares.
	room := uint64(min(limit.FreeUnpacked+limit.MaxExpansion*int64(len(file)), limit.MaxUnpacked))
	for _, part := range archive.File {
		if part.UncompressedSize64 > room {
			return nil, format.Errorf(format.ErrTooLarge, "too large: the limit for a workbook is to unpack to %d MiB plus %d times its size",
				limit.FreeUnpacked>>20, limit.MaxExpansion)
		}
		room -= part.UncompressedSize64
	}
	w := &Workbook{archive: archive}
	roots, _ := w.related("") // an archive without them is no workbook
	for _, root := range roots {
		if root.Type == "officeDocument" && path.Ext(root.Target) == ".xml" {
			return w, w.readIndex(root.Target)
		}
	}
	return nil, ErrNoWorkbook
}

// readIndex reads the list of sheets, and the parts that they share.
func (w *Workbook) readIndex(part string) error {
	var index struct {
		XMLName xml.Name
		Sheets  []struct {
			Name  string `xml:"name,attr"`
			State string `xml:"state,attr"`
			ID    string `xml:"id,attr"`
		} `xml:"sheets>sheet"`
	}
	if err := w.unmarshal(part, &index); err != nil {
		return err
	}
	if index.XMLName.Local != "workbook" {
		return ErrNoWorkbook
	}
	parts, err := w.related(part)
	worksheets := map[string]string{}
	var texts, styles string
	for _, p := range parts {
		switch p.Type {
		case "worksheet":
			worksheets[p.ID] = p.Target
		case "sharedStrings":
			texts = p.Target
		case "styles":
			styles = p.Target
		}
	}
	for _, sheet := range index.Sheets {
		if part, ok := worksheets[sheet.ID]; ok {
			w.Sheets = append(w.Sheets, Sheet{sheet.Name, sheet.State == "hidden" || sheet.State == "veryHidden", part})
			delete(worksheets, sheet.ID) // or a small file could have one part read without end
		}
	}
	return cmp.Or(err, w.readShared(texts), w.readStyles(styles))
}

// related lists the parts that a part refers to, with short types and full paths.
func (w *Workbook) related(part string) ([]relationship, error) {
	var list struct {
		All []relationship `xml:"Relationship"`
	}
	folder, name := path.Split(part)
	err := w.unmarshal(folder+"_rels/"+name+".rels", &list)
	for i, r := range list.All {
		if !path.IsAbs(r.Target) {
			r.Target = path.Join("/", folder, r.Target)
		}
		list.All[i].Type, list.All[i].Target = path.Base(r.Type), r.Target[1:]
	}
	return list.All, err
}

func (w *Workbook) unmarshal(part string, into any) error {
	decoder, err := w.open(part)
	if err != nil {
		return err
	}
	return decoder.Decode(into)
}

// open finds a part whatever the case of its name, as the standard asks.
func (w *Workbook) open(part string) (*xml.Decoder, error) {
	for _, file := range w.archive.File {
		if strings.EqualFold(strings.ReplaceAll(file.Name, `\`, "/"), part) {
			content, err := file.Open() // it reads from memory, and needs no closing
			if err != nil {
				return nil, err
			}
			return xml.NewDecoder(content), nil
		}
	}
	return nil, fmt.Errorf("it lacks the part %s", part)
}

func (w *Workbook) readShared(part string) error {
	if part == "" {
		return nil
	}
	decoder, err := w.open(part)
	for err == nil {
		var text []byte
		_, err = nextElement(decoder, "si")
		if err == nil {
			text, _, err = readContent(decoder, nil)
			w.shared = append(w.shared, unescape(text))
		}
	}
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// nextElement skips to the start of an element with the name, or returns io.EOF.
func nextElement(decoder *xml.Decoder, name string) (xml.StartElement, error) {
	for {
		token, err := decoder.Token()
		if start, ok := token.(xml.StartElement); err != nil || ok && start.Name.Local == name {
			return start, err
		}
	}
}

// readContent appends the value of the cell or shared text that is open. Text
// may come in runs, each in its own font, and with phonetic guides that are no part of it.
func readContent(decoder *xml.Decoder, text []byte) (_ []byte, hasFormula bool, err error) {
	for depth, inValue := 1, false; depth > 0 && err == nil; {
		var token xml.Token
		token, err = decoder.Token()
		switch t := token.(type) {
		case xml.StartElement:
			inValue, hasFormula = t.Name.Local == "v" || t.Name.Local == "t", hasFormula || t.Name.Local == "f"
			if t.Name.Local == "rPh" {
				err = decoder.Skip()
			} else {
				depth++
			}
		case xml.EndElement:
			depth, inValue = depth-1, false
		case xml.CharData:
			if inValue {
				text = append(text, t...)
			}
		}
	}
	return text, hasFormula, err
}

// unescape undoes _x000D_, which stands for a character that XML cannot hold.
func unescape(text []byte) (plain []byte) {
	for {
		before, after, found := bytes.Cut(text, []byte("_x"))
		plain = append(plain, before...)
		if !found {
			return plain
		}
		code, err := strconv.ParseUint(string(after[:min(len(after), 4)]), 16, 16)
		if err == nil && len(after) > 4 && after[4] == '_' {
			plain, text = utf8.AppendRune(plain, rune(code)), after[5:]
		} else {
			plain, text = append(plain, "_x"...), after
		}
	}
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name {
			return a.Value
		}
	}
	return ""
}

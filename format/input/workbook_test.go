package input

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"knapipe/format/input/internal/number"
)

func zipped(parts map[string]string) string {
	var file bytes.Buffer
	w := zip.NewWriter(&file)
	for _, name := range slices.Sorted(maps.Keys(parts)) {
		part, _ := w.CreateHeader(&zip.FileHeader{Name: name})
		_, _ = io.WriteString(part, parts[name])
	}
	_ = w.Close()
	return file.String()
}

func relationship(id, kind, target string) string {
	return fmt.Sprintf(`<Relationship Id=%q Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/%s" Target=%q/>`, id, kind, target)
}

const (
	sharedTexts = `<sst><si><t>value</t></si><si><r><t>wei</t></r><r><rPr><b/></rPr><t>ght</t></r><rPh><t>omosa</t></rPh></si></sst>`
	// The styles are general, a built-in date, a custom date and a number with a unit.
	styles = `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-407]d\.mmm"/><numFmt numFmtId="165" formatCode="&quot;days &quot;0.0"/></numFmts>` +
		`<cellXfs><xf numFmtId="0"/><xf numFmtId="16"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs></styleSheet>`
	sharedHeader = `<row r="1"><c r="A1" t="s"><v>0</v></c><c r="B1" t="s"><v>1</v></c></row>`
)

// workbookParts takes a name and the rows for each sheet. One named "Hidden" is.
func workbookParts(sheets ...string) map[string]string {
	parts := map[string]string{
		"_rels/.rels":          "<Relationships>" + relationship("a", "officeDocument", "xl/workbook.xml") + "</Relationships>",
		"xl/sharedStrings.xml": sharedTexts, "xl/styles.xml": styles,
	}
	index, related := "", relationship("t", "sharedStrings", "sharedStrings.xml")+relationship("s", "styles", "/xl/styles.xml")
	for i := 0; i < len(sheets); i += 2 {
		part := fmt.Sprintf("worksheets/sheet%d.xml", i)
		index += fmt.Sprintf(`<sheet name=%q state=%q r:id=%q/>`, sheets[i], strings.ToLower(sheets[i]), part)
		related += relationship(part, "worksheet", part)
		parts["xl/"+part] = "<worksheet><sheetData>" + sheets[i+1] + "</sheetData></worksheet>"
	}
	parts["xl/workbook.xml"] = `<workbook xmlns:r="r"><sheets>` + index + "</sheets></workbook>"
	parts["xl/_rels/workbook.xml.rels"] = "<Relationships>" + related + "</Relationships>"
	return parts
}

func workbook(sheets ...string) string { return zipped(workbookParts(sheets...)) }

// rowsOf turns lines of cells between bars into rows. A leading apostrophe makes text of a number.
func rowsOf(table string) (rows string) {
	for line := range strings.SplitSeq(table, "\n") {
		rows += "<row>"
		for cell := range strings.SplitSeq(line, "|") {
			if number.IsPlain([]byte(cell)) {
				rows += "<c><v>" + cell + "</v></c>"
			} else {
				rows += `<c t="inlineStr"><is><t>` + strings.TrimPrefix(cell, "'") + "</t></is></c>"
			}
		}
		rows += "</row>"
	}
	return rows
}

func sheet(table string) string { return workbook("Data", rowsOf(table)) }

// weighing is a workbook of one item with the given cell for its weight.
func weighing(cell string) string {
	return workbook("Data", sharedHeader+`<row r="5"><c r="A5"><v>1</v></c>`+cell+"</row>")
}

var threeSheets = workbook("Notes", rowsOf("Weight\nis in kg"), "Hidden", rowsOf("size\n7"), "May", rowsOf("size\n1"), "June", rowsOf("size\n2"))

func TestWorkbooks(t *testing.T) {
	check(t, []sample{
		{about: "a table", text: sheet("Packing list\n\n|Item|Value|Weight\n|rope|1|2.5\n|a_x000A_b &amp; c|3|4||a remark\n|Total|4|6.5"), options: nine,
			want: "f 9: rope=1/2.5 a\nb & c=3/4", note: `sheet "Data", row 6: left out the last row`},
		{about: "a capacity", text: sheet("Capacity|1.125\nvalue|weight\n1|'2,5"), want: "f 1.125: 1/2.5"},
		{about: "remarks beside and below", text: sheet("value|weight\n1|2||Capacity|9\n|||Chosen|1"), want: "f 9: 1/2"},
		{about: "a number is never thousands", text: sheet("value|weight\n1.125|'1.200,5"), options: nine, want: "f 9: 1.125/1200.5"},
		{about: "binary noise", text: sheet("value|weight\n0.30000000000000004|9.699999999999999"), options: nine, want: "f 9: 0.3/9.7"},
		{about: "noise in text", text: sheet("value|weight\n'0,1234567890123456|'9,699999999999999"), options: nine, want: "f 9: 0.1234567890123456/9.7"},
		{about: "a long integer", text: sheet("size\n9007199254740993"), options: nine, want: "f 9: 9007199254740993/9007199254740993"},
		{about: "a formula", text: weighing(`<c r="B5" s="3"><f>A5*2</f><v>2</v></c>`), options: nine, want: "f 9: 1/2"},
		{about: "a tick", text: workbook("Data", rowsOf("size|required")+`<row><c><v>2</v></c><c t="b"><v>1</v></c></row>`), options: nine, want: "f 9: 2/2!1", note: "is read as what must be taken"},
		{about: "a hidden row", text: workbook("Data", rowsOf("size")+`<row hidden="1"><c><v>2</v></c></row>`), options: nine, want: `error: sheet "Data", row 2: this row is hidden`},
		{about: "no header", text: sheet("1|2\n3|4"), options: nineWith("profit,weight"), want: "f 9: 1/2 3/4"},
		{about: "the first sheet with a table", text: threeSheets, options: nine, want: "f 9: 1/1", note: `sheet "May": this is the first sheet with a table; --sheet chooses another, such as "June"`},
		{about: "a sheet by name", text: threeSheets, options: Options{Capacity: "9", Sheet: "june"}, want: "f 9: 2/2"},
		{about: "a sheet by number", text: threeSheets, options: Options{Capacity: "9", Sheet: "3"}, want: "f 9: 2/2"},
		{about: "a hidden sheet", text: threeSheets, options: Options{Capacity: "9", Sheet: "Hidden"}, want: "f 9: 7/7"},
		{about: "whatever the format", text: sheet("size\n2"), options: Options{Capacity: "9", Format: "csv"}, want: "f 9: 2/2"},

		{about: "no such sheet", text: threeSheets, options: Options{Sheet: "July"}, want: `error: --sheet "July" is not in the workbook, which has 4 sheets: "Notes"`},
		{about: "no table", text: sheet("a|b\n1|2"), options: nine, want: `error: no table in 1 sheet: "Data"`},
		{about: "a date", text: weighing(`<c r="B5" s="1"><v>45414</v></c>`), options: nine, want: `error: sheet "Data", cell B5: the weight "2024-05-02" is not`},
		{about: "a custom date", text: weighing(`<c r="B5" s="2"><v>45414</v></c>`), options: nine, want: `error: sheet "Data", cell B5: the weight "2024-05-02"`},
		{about: "an error", text: weighing(`<c r="B5" t="e"><v>#DIV/0!</v></c>`), options: nine, want: `error: sheet "Data", cell B5: the weight "#DIV/0!"`},
		{about: "a formula never worked out", text: weighing(`<c r="B5"><f>A5</f><v/></c>`), options: nine, want: `error: sheet "Data", cell B5: this formula was never calculated`},
		{about: "a skipped cell", text: weighing(`<c r="C5"><v>2</v></c>`), options: nine, want: `error: sheet "Data", cell B5: the weight is empty`},
		{about: "a column without a header", text: sheet("size\n2|60"), options: nine, want: `error: sheet "Data", cell B2: is this column the profit?`},
		{about: "a cell out of place", text: weighing(`<c r="A5"><v>2</v></c>`), options: nine, want: "error: the workbook or zip archive is damaged"},
		{about: "broken XML", text: workbook("Data", rowsOf("size\n1\n2")+"<row><c>"), options: nine, want: `error: sheet "Data": the workbook or zip archive is damaged`},
		{about: "another archive", text: zipped(map[string]string{"content.xml": ""}), want: "error: this is a zip archive, but no .xlsx workbook"},
	})
}

// edited is a workbook of one sheet, with pairs of texts replaced in its parts.
func edited(rows string, pairs ...string) string {
	parts := workbookParts("Data", rows)
	for name, text := range parts {
		parts[name] = strings.NewReplacer(pairs...).Replace(text)
	}
	return zipped(parts)
}

func merging(table string, areas ...string) string {
	return edited(rowsOf(table), "</sheetData>", `</sheetData><mergeCells><mergeCell ref="`+strings.Join(areas, `"/><mergeCell ref="`)+`"/></mergeCells>`)
}

// styled has one item, whose weight has the number format.
func styled(code, value string) string {
	return edited(rowsOf("size")+`<row><c s="3"><v>`+value+"</v></c></row>", "&quot;days &quot;0.0", code)
}

func stale(rows string) string {
	return edited(rows, "</sheets>", `</sheets><calcPr fullCalcOnLoad="1"/>`)
}

func inUTF16(parts map[string]string) string {
	for name, text := range parts {
		parts[name], _ = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(`<?xml version="1.0" encoding="UTF-16"?>` + text)
	}
	return zipped(parts)
}

func TestCellsOfWorkbooks(t *testing.T) {
	const zero, inA2 = "<c><f>1+1</f><v>0</v></c>", `error: sheet "Data", cell A2: the weight `
	size, twoAndZero := rowsOf("size"), "<row><c><v>2</v></c>"+zero+"</row>"
	check(t, []sample{
		{about: "false", text: workbook("Data", rowsOf("size|required")+`<row><c><v>2</v></c><c t="b"><v>false</v></c></row>`), options: nine, want: "f 9: 2/2"},
		{about: "a text beside a value", text: weighing(`<c t="inlineStr"><v>60</v><is><t>60</t></is></c>`), options: nine, want: "f 9: 1/60"},
		{about: "any XML", text: weighing("<x:c\n t = 'str' a='>'><!-- <v>7</v> --><x:v>&#49;<![CDATA[2]]></x:v></x:c>"), options: nine, want: "f 9: 1/12"},
		{about: "UTF-16", text: inUTF16(workbookParts("Data", sharedHeader+rowsOf("1|2"))), options: nine, want: "f 9: 1/2"},
		{about: "a formula of 0", text: workbook("Data", size+"<row>"+zero+"</row>"), options: nine, want: "f 9: 0/0"},
		{about: "a result given", text: stale(size + "<row><c><f>1+1</f><v>2</v></c></row>"), options: nine, want: "f 9: 2/2"},
		{about: "a difference", text: weighing("<c><f>1234.56-1200</f><v>34.559999999999945</v></c>"), options: nine, want: "f 9: 1/34.56", note: "noise"},
		{about: "a third", text: weighing("<c><f>1/3</f><v>0.33333333333333331</v></c>"), options: nine, want: "f 9: 1/0.333333333333333"},
		{about: "typed nines", text: weighing("<c><v>34.5599999999999</v></c>"), options: nine, want: "f 9: 1/34.5599999999999"},
		{about: "a percentage", text: styled("0.0%", "0.1"), options: nine, want: "f 9: 0.1/0.1", note: "percentage"},
		{about: "thousands", text: styled("#,##0,&quot;k&quot;", "5000"), options: nine, want: "f 9: 5000/5000", note: "thousands"},
		{about: "a colour and a unit", text: styled(`[Magenta]#,##0\h&quot;%&quot;`, "5"), options: nine, want: "f 9: 5/5"},
		{about: "a hidden column", text: edited(rowsOf("size|qty\n2|3"), "<sheetData>", `<cols><col min="2" max="4" hidden="true"/></cols><sheetData>`),
			options: nine, want: "f 9: 2/2x3", note: "cell B1: this column is hidden"},
		{about: "a header of two rows", text: merging("Must|Figures|\n|value|weight\nx|1|2\n|3|4", "A1:A2", "B1:C1"), options: nine, want: "f 9: 1/2!1 3/4!0"},
		{about: "a header beside units", text: merging("name|value|weight\n||kg\na|1|2", "A1:A2", "B1:B2"), options: nine, want: "f 9: a=1/2", note: "units"},
		{about: "merged groups", text: merging("group|size\na|1\nunseen|2\n|3", "A2:A3"), options: grouped, want: "f 9: 1/1@a 2/2@a 3/3"},
		{about: "a merged tick", text: merging("must|size\nx|1\n|2", "A2:A3"), options: nine, want: "f 9: 1/1!1 2/2!1", note: "merged"},
		{about: "an item of two rows", text: merging("size\n1\n\n2", "A2:A3"), options: nine, want: "f 9: 1/1 2/2"},

		{about: "a merged weight", text: merging("size|name\n1|a\n|b", "A2:A3"), options: nine, want: `error: sheet "Data", cell A3: the weight is merged`},
		{about: "never calculated", text: stale(size + "<row>" + zero + "</row>"), options: nine, want: `error: sheet "Data", cell A2: this formula was never`},
		{about: "a profit never calculated", text: stale(rowsOf("size|points") + twoAndZero), options: nine, want: `error: sheet "Data", cell B2: this formula was never`},
		{about: "a group never calculated", text: stale(rowsOf("size|group") + twoAndZero), options: grouped, want: `error: sheet "Data", cell B2: this formula was never`},
		{about: "a spare column never calculated", text: stale(rowsOf("size|ratio") + twoAndZero), options: nineWith("profit=-"),
			want: "f 9: a formula that was saved without its result=2/2", note: "never calculated"},
		{about: "a capacity never calculated", text: stale(strings.Replace(rowsOf("Capacity|0\nsize\n1"), "<c><v>0</v></c>", zero, 1)),
			want: `error: sheet "Data", cell B1: the capacity "a formula`},
		{about: "elapsed minutes", text: styled("[mm]", "1.25"), options: nine, want: inA2 + `"elapsed time 30:00:00"`},
		{about: "1904", text: edited(size+`<row><c s="1"><v>43952</v></c></row>`, "<sheets>", `<workbookPr date1904="1"/><sheets>`), options: nine, want: inA2 + `"2024-05-02"`},
		{about: "too deep", text: workbook("Data", size+strings.Repeat("<a>", 100)), options: nine, want: "error: nested too deeply"},
		{about: "one text without end", text: edited(rowsOf("name|size")+strings.Repeat(`<row><c t="s"><v>0</v></c><c><v>1</v></c></row>`, 1000),
			"<t>value<", "<t>"+strings.Repeat("a", 1<<17)+"<"), options: nine, want: `error: sheet "Data": too large`},
	})
}

func TestWorkbookCutAtAnyByteIsAnError(t *testing.T) {
	whole := sheet("size\n1\n2")
	for length := range len(whole) {
		if got := readAll(strings.NewReader(whole[:length]), nine); len(got.errs) != 1 || len(got.instances) > 0 {
			t.Fatalf("%d of %d bytes read as\n%s", length, len(whole), got)
		}
	}
}

// FuzzWorkbook replaces one part at a time, since a changed archive would only fail its checksum.
func FuzzWorkbook(f *testing.F) {
	parts := workbookParts("Data", sharedHeader+`<row r="2"><c s="3"><f>1</f><v>9.699999999999999</v></c><c t="str"><v>2,5</v></c><c s="2"><v>1</v></c></row>`)
	names := slices.Sorted(maps.Keys(parts))
	for i, name := range names {
		f.Add(byte(i), parts[name], byte(1))
	}
	f.Fuzz(func(t *testing.T, part byte, text string, flags byte) {
		changed := maps.Clone(parts)
		changed[names[int(part)%len(names)]] = text
		checkSound(t, readAll(strings.NewReader(zipped(changed)), optionsOf(flags)))
	})
}

package input

import "bytes"

// chooseLayout returns the layout that the options name or the content shows.
func chooseLayout(src *source, s *settings) (layout, error) {
	name, plainIfNoHeader := s.Format, false
	if name == "" || name == "auto" {
		name, plainIfNoHeader = detect(src)
	}
	switch name {
	case "":
		return nil, errEmpty(src)
	case "json":
		return newJSONLayout(src), nil
	case "pisinger":
		return pisingerLayout{}, nil
	case "ukp":
		return &ukpLayout{}, nil
	case "table":
		table, err := findTable(src, s)
		if err == nil {
			return table, nil
		}
		if !plainIfNoHeader {
			return nil, err
		}
	}
	return &plainLayout{format: name}, nil
}

// detect names the format by the first lines, or returns "" if there are none.
// Whatever is not another format is taken for a table. If it starts with a
// number it is a table only if it has a header, and else a faulty plain file.
func detect(src *source) (name string, plainIfNoHeader bool) {
	if startsAsJSON(src) {
		return "json", false
	}
	src.lookAhead(func() {
		line, ok := src.nextContent()
		if !ok {
			return
		}
		first := splitFields(nil, line, ' ')
		_, _, keyed := ukpSetting(line)
		numbered := isPlainNumber(first[0])
		switch {
		case keyed:
			name = "ukp"
		case numbered && len(first) == 2 && isPlainNumber(first[1]):
			name = "auto"
		default:
			name, plainIfNoHeader = detectBySecondLine(src, numbered && len(first) == 1), numbered
		}
	})
	return name, plainIfNoHeader
}

func detectBySecondLine(src *source, afterNumber bool) string {
	line, _ := src.nextContent()
	second := splitFields(nil, line, ' ')
	switch {
	case afterNumber && len(second) > 0 && isPlainNumber(second[0]):
		return "auto"
	case len(second) == 2 && string(second[0]) == "n" && isPlainNumber(second[1]):
		if third, _ := src.nextContent(); bytes.HasPrefix(third, []byte("c")) {
			return "pisinger"
		}
	}
	return "table"
}

// startsAsJSON goes by bytes, since JSON may be one line of any length. A
// title such as "[Draft] Packing list" is not JSON.
func startsAsJSON(src *source) (isJSON bool) {
	src.lookAhead(func() {
		scanner := jsonScanner{src: src}
		c := scanner.peek()
		if c == '[' {
			scanner.advance(1)
			c = scanner.peek()
		}
		isJSON = c == '{' || c == ']'
	})
	return isJSON
}

func isPlainNumber(text []byte) bool {
	_, ok := parseDecimal(text)
	return ok
}

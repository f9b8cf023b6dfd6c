package build

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"knapipe/format"
	"knapipe/format/input/internal/heading"
	"knapipe/format/input/internal/number"
	"knapipe/format/input/internal/source"
)

// Settings are the caller's options, checked and parsed. A JSON instance may add to its own copy.
type Settings struct {
	heading.Rules
	Format     string // "auto" unless one was chosen
	Sheet      string
	LastRow    string
	HiddenRows string
	AsIs       []string
	Lines      bool
	Threads    int
	Note       func(string)
	Question   func(key, value string) error
	Mark       byte // the decimal mark, or 0 to let the file show it

	Capacity     string // as it was given, or ""
	Decimals     *int
	HasThreshold bool
	Items        *format.Range
	PerGroup     *format.Range
	Quotas       []heading.GroupLimit // by the name of the group
}

// IsAsIs reports whether the user wants a kind of doubt settled by reading the cells as they stand.
func (s *Settings) IsAsIs(kind string) bool { return slices.Contains(s.AsIs, kind) }

// Clone returns settings that Set may change.
func (s *Settings) Clone() *Settings {
	clone := *s
	clone.Quotas, clone.Limits, clone.GroupLimits = slices.Clip(s.Quotas), slices.Clip(s.Limits), slices.Clip(s.GroupLimits)
	return &clone
}

// ErrNoKey is the error of Set for a key that it does not know.
var ErrNoKey = errors.New("no such key")

var errDisagrees = errors.New("it disagrees with another setting")

// Set takes in a part of the problem by its key in JSON. Nothing that was set before may change.
func (s *Settings) Set(key, text string) error {
	switch key {
	case "goal":
		return s.setGoal(format.Goal(strings.NewReplacer("_", "-", " ", "-").Replace(strings.ToLower(text))))
	case "exact", "at_least", "minimize", "unbounded":
		return s.setSwitch(key, text)
	case "decimals":
		decimals, err := strconv.Atoi(text)
		if err != nil || decimals < 0 || decimals > source.MaxDecimals {
			return fmt.Errorf("%s is not between 0 and %d", source.Quote(text), source.MaxDecimals)
		}
		return agree(&s.Decimals, decimals)
	case "items", "min_items", "max_items":
		return s.setItems(fmt.Sprintf(map[string]string{"items": "%s", "min_items": "%s..", "max_items": "..%s"}[key], text))
	case "per_group":
		if strings.Contains(text, "=") {
			return addRanges(&s.GroupLimits, text, "club=..3")
		}
		r, err := parseRange(text)
		return cmp.Or(err, agree(&s.PerGroup, r))
	case "quota":
		return addRanges(&s.Quotas, text, "GK=2,DEF=3..5")
	case "limit":
		return s.addLimits(text)
	}
	return ErrNoKey
}

// agree sets a value, unless another has been.
func agree[T comparable](to **T, value T) error {
	if *to != nil && **to != value {
		return errDisagrees
	}
	*to = &value
	return nil
}

func (s *Settings) setGoal(goal format.Goal) error {
	switch {
	case !slices.Contains([]format.Goal{format.AtMost, format.Exact, format.AtLeast}, goal):
		return fmt.Errorf("%s is not one of at-most, exact, at-least", source.Quote(string(goal)))
	case s.Goal != "" && s.Goal != goal:
		return errDisagrees
	}
	s.Goal = goal
	return nil
}

func (s *Settings) setSwitch(key, text string) error {
	isOn, err := strconv.ParseBool(text)
	goal := format.Goal(strings.ReplaceAll(key, "_", "-"))
	to := map[string]*bool{"minimize": &s.Minimize, "unbounded": &s.Unbounded}[key]
	switch {
	case err != nil:
		return fmt.Errorf("%s is neither true nor false", source.Quote(text))
	case !isOn && (s.Goal == goal || to != nil && *to):
		return errDisagrees
	case to != nil:
		*to = isOn
	case isOn:
		return s.setGoal(goal)
	}
	return nil
}

// setItems joins a range to the limit on the number of items. An end that is open in one of them yields.
func (s *Settings) setItems(text string) error {
	r, err := parseRange(text)
	known := *cmp.Or(s.Items, &r)
	if known.Min != r.Min && min(known.Min, r.Min) > 0 || known.Max != r.Max && min(known.Max, r.Max) != format.Unlimited {
		err = cmp.Or(err, errDisagrees)
	}
	s.Items = &format.Range{Min: max(known.Min, r.Min), Max: max(known.Max, r.Max)}
	if s.Items.Max != format.Unlimited && s.Items.Min > s.Items.Max {
		err = cmp.Or(err, fmt.Errorf("at least %d items are more than at most %d", s.Items.Min, s.Items.Max))
	}
	return err
}

// Complete follows the last Set. If no option speaks of the usual column of groups,
// the first one that is named takes its place, as disjoint groups have the faster search.
func (s *Settings) Complete() {
	if s.PerGroup == nil && s.Quotas == nil && !s.Groups && s.Columns.Headers[heading.Group] == "" && len(s.GroupLimits) > 0 {
		first := s.GroupLimits[0]
		s.Columns.Headers[heading.Group], s.PerGroup, s.GroupLimits = first.Header, &first.Range, s.GroupLimits[1:]
	}
	s.Groups = s.Groups || s.PerGroup != nil || s.Quotas != nil
}

// addLimits reads COLUMN=RANGE, where a number alone is the most. A comma may be a decimal mark,
// so it starts a further pair only if an equals sign follows.
func (s *Settings) addLimits(text string) error {
	header, span, ok := strings.Cut(text, "=")
	if comma := strings.LastIndex(span[:max(strings.Index(span, "="), 0)], ","); comma >= 0 {
		return cmp.Or(s.addLimits(header+"="+span[:comma]), s.addLimits(span[comma+1:]))
	}
	least, most, isSpan := cutRange(span)
	if !isSpan {
		least = ""
	}
	low, high := number.Read(least).Point, number.Read(most).Point
	header = strings.TrimSpace(header)
	switch {
	case !ok || header == "" || least+most == "":
		return s.Names.Errorf("want COLUMN=RANGE, such as volume=14 or protein=50..80, not %q", text)
	case low.OK && high.OK && s.Mark != ',' && low.Value.Float() > high.Value.Float():
		return s.Names.Errorf("the range %q is empty", span)
	case len(s.Limits) == source.MaxLimits:
		return fmt.Errorf("too many limits: the limit is %d", source.MaxLimits)
	}
	s.Limits = append(s.Limits, heading.Limit{Header: header, Ends: [...]string{heading.Lower: least, heading.Upper: most}})
	return cmp.Or(s.CheckNumber(least), s.CheckNumber(most))
}

// CheckNumber refuses the text of a capacity or a limit that no file could make one number of. It may be "".
func (s *Settings) CheckNumber(text string) error {
	switch n := number.Read(text); {
	case text == "":
	case !n.Valid() && strings.ContainsAny(text, ",; "):
		return s.Names.Errorf("%q is not one number; a second limit takes {Limit} HEADER=N", text)
	case !n.Valid():
		return fmt.Errorf("%s is not a number", source.Quote(text))
	case n.Ambiguous() && s.Mark == 0 && !n.LeansToPoint:
		return s.Names.Errorf("%q may have thousands or decimals: write it without the comma, or give {DecimalMark}", text)
	}
	return nil
}

// cutRange returns the ends of A..B, ..B or A.., where an open one is "". A number alone is both.
func cutRange(text string) (least, most string, isSpan bool) {
	if least, most, isSpan = strings.Cut(text, ".."); !isSpan {
		most = least
	}
	return strings.TrimSpace(least), strings.TrimSpace(most), isSpan
}

// parseRange reads a range of counts.
func parseRange(text string) (format.Range, error) {
	from, to, _ := cutRange(text)
	least, hasLeast := number.Count([]byte(cmp.Or(from, "0")))
	most, hasMost := number.Count([]byte(to))
	switch r := (format.Range{Min: least, Max: most}); {
	case !hasLeast || from+to == "" || !hasMost && to != "":
		return r, fmt.Errorf("%s is not a range of counts, such as 2, 1..3, 2.. or ..1", source.Quote(text))
	case to == "":
		return format.Range{Min: least, Max: format.Unlimited}, nil
	case least > most:
		return r, fmt.Errorf("the range %s is empty", source.Quote(text))
	default:
		return r, nil
	}
}

// addRanges reads NAME=RANGE[,…]. A name may hold commas and equals signs, as a range of counts cannot.
func addRanges(to *[]heading.GroupLimit, text, example string) error {
	var pending string
	for part := range strings.SplitSeq(text, ",") {
		at := strings.LastIndex(part, "=")
		if at < 0 {
			pending += part + ","
			continue
		}
		name := strings.TrimSpace(pending + part[:at])
		r, err := parseRange(part[at+1:])
		switch {
		case name == "":
			return fmt.Errorf("%s names no group: a row with an empty cell has no quota", source.Quote(part))
		case err != nil:
			return err
		case slices.ContainsFunc(*to, func(l heading.GroupLimit) bool { return strings.EqualFold(l.Header, name) && l.Range != r }):
			return fmt.Errorf("%s has two quotas", source.Quote(name))
		}
		*to, pending = append(*to, heading.GroupLimit{Header: name, Range: r}), ""
	}
	if pending != "" {
		return fmt.Errorf("want NAME=RANGE, such as %s, not %s", example, source.Quote(strings.TrimSuffix(pending, ",")))
	}
	return nil
}

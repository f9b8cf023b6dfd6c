package trial

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"knapipe/cmd/internal/htmlreport"
	"knapipe/cmd/internal/summary"
)

// A Report is all that a trial found. Its JSON form is for scripts.
type Report struct {
	Stage    Stage    `json:"stage"`
	Command  []string `json:"command"`
	Baseline string   `json:"baseline,omitempty"`
	Passed   bool     `json:"passed"`
	Fault    *Fault   `json:"failure,omitempty"`
	*Pass
	Matches []Match  `json:"matches,omitempty"`
	Skipped int      `json:"skipped,omitempty"` // samples that came after a slow one
	Growths []Growth `json:"growth,omitempty"`
	// Verdict is that of one setting: the one where the stage's own work shows best, among
	// those in which both commands finished anything.
	Verdict  *Verdict            `json:"verdict,omitempty"`
	Setting  Setting             `json:"setting,omitempty"`
	Verdicts map[Setting]Verdict `json:"verdicts,omitempty"`
	// Time judges the same matches by the clock. Work holds only what a command
	// says of itself, and it could spend any amount.
	Time *Verdict `json:"time,omitempty"`
}

// Conclude fills in the exponents and the verdicts.
func (r *Report) Conclude() {
	all := slices.Clone(r.Matches)
	for _, g := range r.Growths {
		all = append(all, g.Matches...)
	}
	measure := measureOf(r.Stage, all)
	for i := range r.Growths {
		g := &r.Growths[i]
		baseline, yours := g.curves(measure)
		g.BaselineExponent, g.YourExponent = exponent(baseline), exponent(yours)
	}
	r.Verdicts = map[Setting]Verdict{}
	for _, setting := range settings[r.Stage] {
		matches := within(all, setting)
		if len(matches) == 0 {
			continue
		}
		v, clock := measure.verdict(matches), byTime.verdict(matches)
		v.checkAgainst(clock)
		r.Verdicts[setting] = v
		if r.Verdict == nil || v.Unfinished < len(matches) {
			r.Verdict, r.Setting, r.Time = &v, setting, &clock
		}
	}
}

func within(matches []Match, setting Setting) []Match {
	return slices.DeleteFunc(slices.Clone(matches), func(m Match) bool { return m.Setting != setting })
}

// sheet says what was passed, what was not checked, and how tight it was.
func (p *Pass) sheet() *summary.Sheet {
	s := &summary.Sheet{Kind: "passed:", Name: summary.Counted(p.Instances, "instance") + ", in " + summary.Number(p.Cases) + " cases"}
	if p.Unproven > 0 {
		s.Add("unchecked", "in %s of them, the promise about x*. That takes a record, and a small one.", summary.Number(p.Unproven))
	}
	if p.Unfinished > 0 {
		s.Add("unchecked", "in %s of them, the answer. The later stages met a limit.", summary.Number(p.Unfinished))
	}
	t := p.Tightness
	if t.Beaten > 0 {
		s.Add("x*", "beat the incumbent in %s of them, and differed from g in up to %s", summary.Number(t.Beaten), summary.Counted(t.MostChanges, "copy"))
	}
	if f := t.Fixing; f != nil {
		s.Add("fixed", "copies in %s of them; the least margin in profit was %d, and it was at most 1 in %s", summary.Number(f.Cases), f.LeastMargin, summary.Number(f.Narrow))
	}
	table := summary.NewTable("lrrrr", "bound", "parts", "mean", "most", "all of it")
	table.Title = "How much of Δ x* used, in the parts that weigh more than their Δ:"
	percent := func(share float64) string { return strconv.Itoa(int(100*share)) + "%" } // rounded down, so that 100% means all
	for _, use := range t.Bounds {
		table.Add(summary.Printable(use.Bound), summary.Number(use.Parts), percent(use.Mean), percent(use.Most), summary.Number(use.Reached))
		s.Tables = []summary.Table{table}
	}
	return s
}

func (p *Pass) String() string { return p.sheet().String() }

// Comparison spells the matches and the growths. Its last line is the verdict.
func (r *Report) Comparison() (text string) {
	if r.Verdict == nil {
		return "\nNo verdict: the earlier stages leave nothing to decide in these instances.\n"
	}
	for _, setting := range settings[r.Stage] {
		// Beside the verdict's table stands only that of the default pipe, unless it has nothing but ties.
		if matches := within(r.Matches, setting); len(matches) > 0 && (setting == r.Setting || setting == allDefault && r.Verdicts[setting].Same < len(matches)) {
			text += r.table(setting, matches).String()
		}
	}
	if r.Skipped > 0 {
		text += "That one was slow, so the comparison leaves out " + summary.Counted(r.Skipped, "harder sample") + ".\n"
	}
	for _, g := range r.Growths {
		table := r.table(g.Setting, g.Matches)
		table.More = fmt.Sprintf("exponent  %s  %s  of the baseline's %s and of yours", spellExponent(g.BaselineExponent), spellExponent(g.YourExponent), r.Verdict.Measure)
		text += table.String()
	}
	return fmt.Sprintf("%s\n%sThe verdict%s:\n%v\n", text, strings.Join(append(r.asides(), ""), "\n"), r.where(r.Setting), r.Verdict)
}

// asides returns what the verdict leaves out.
func (r *Report) asides() (lines []string) {
	for _, setting := range settings[r.Stage] {
		switch v, ok := r.Verdicts[setting]; {
		case setting == r.Setting:
		case setting == allDefault && ok:
			lines = append(lines, "In the whole default pipe: "+v.String())
		case setting == allDefault && len(r.Matches) > 0:
			lines = append(lines, "In the whole default pipe: no difference, as the earlier stages leave nothing to decide")
		case ok:
			lines = append(lines, "Also "+phrases[setting]+": "+v.String())
		}
	}
	if r.Verdict.Measure == byWork {
		lines = append(lines, "By the clock, with the stage's own time: "+r.Time.String())
	}
	if r.Verdict.Disputed > 0 {
		lines = append(lines, "The work and the clock disagree: a command spends time that it does not count, or these instances are too small to time")
	}
	return lines
}

// where names the setting in a heading, if there is a choice.
func (r *Report) where(setting Setting) string {
	if len(settings[r.Stage]) == 1 {
		return ""
	}
	return ", " + phrases[setting]
}

func (r *Report) table(setting Setting, matches []Match) summary.Table {
	t := summary.NewTable("llrrrrrr", "instance", "stage", "items left", "total Δ", "work", "stage ms", "later ms", "ratio")
	t.Title = "Beside " + summary.Printable(r.Baseline) + r.where(setting) + ":"
	add := func(instance, stage string, run Run, work float64, ratio string) {
		spent := summary.Rough(work)
		if !run.Finished {
			spent = "unfinished"
		}
		t.Add(instance, stage, summary.Number(run.Items), summary.Rough(run.Delta), spent,
			fmt.Sprintf("%.1f", 1000*run.StageSeconds), fmt.Sprintf("%.1f", 1000*run.LaterSeconds), ratio)
	}
	for _, m := range matches {
		baseline, yours := byWork.costs(m)
		add(summary.Printable(m.Instance), "baseline", m.Baseline, baseline, "")
		add("", "yours", m.Yours, yours, r.ratio(m).Text)
	}
	return t
}

func (r *Report) ratio(m Match) htmlreport.Ratio {
	if ratio, known := r.Verdict.Measure.ratio(m); known {
		return htmlreport.Ratio{Instance: m.Instance, Text: times(ratio), Value: ratio}
	}
	return htmlreport.Ratio{Instance: m.Instance, Text: "-", Value: 1}
}

func spellExponent(exponent *float64) string {
	if exponent == nil {
		return "-"
	}
	return fmt.Sprintf("%.2f", *exponent)
}

// SavePage draws a concluded report of a command that has passed.
func (r *Report) SavePage(path string) error {
	sheet := r.sheet()
	sheet.Facts = slices.Insert(sheet.Facts, 0, summary.Fact{Label: "passed", Text: sheet.Name})
	if sheet.Kind, sheet.Name = string(r.Stage)+" stage", shellLine(r.Command); r.Verdict == nil {
		return htmlreport.Save(path, sheet)
	}
	sheet.Add("baseline", "%s", summary.Printable(r.Baseline))
	sheet.Add("verdict", "%v%s", r.Verdict, r.where(r.Setting))
	for _, aside := range r.asides() {
		sheet.Add("besides", "%s", aside)
	}
	var charts []*htmlreport.Chart
	measure := r.Verdict.Measure
	for _, g := range r.Growths {
		baseline, yours := g.curves(measure)
		baseline.Name, yours.Name = "baseline, exponent "+spellExponent(g.BaselineExponent), "yours, exponent "+spellExponent(g.YourExponent)
		charts = append(charts, htmlreport.Growth(g.Family+r.where(g.Setting), map[Measure]string{byWork: "work", byTime: "seconds"}[measure], baseline, yours))
	}
	for _, setting := range settings[r.Stage] {
		var ratios []htmlreport.Ratio
		for _, m := range within(r.Matches, setting) {
			ratios = append(ratios, r.ratio(m))
		}
		title := "Your " + string(measure) + " over the baseline's" + r.where(setting)
		charts = append(charts, htmlreport.Ratios(title, measure.verdict(within(r.Matches, setting)).String(), ratios))
	}
	return htmlreport.Save(path, sheet, charts...)
}

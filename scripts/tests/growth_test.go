//go:build unix

package tests

import (
	"encoding/xml"
	"os"
	"testing"
)

func TestGrowthPlotsEachRoute(t *testing.T) {
	need(t, "python3")
	plot := t.TempDir() + "/growth.svg"
	expect(t, script("growth", "decoy", "narrow:1", "--ranges", "12,24,48", "--seeds", "1", "--svg", plot, "--bin", bin), 0,
		"exponent", "published Δ", "our Δ, greedy", "our Δ, searched", "default pipe")
	var svg struct {
		Points []struct{} `xml:"circle"`
	}
	data, err := os.ReadFile(plot)
	if err != nil || xml.Unmarshal(data, &svg) != nil || len(svg.Points) != 2*4*3 {
		t.Errorf("got %d points, %v:\n%s", len(svg.Points), err, data)
	}
	expect(t, script("growth", "stong", "--svg", plot, "--bin", bin), 1, `no family is called "stong"`)
	writeFile(t, plot, "<svg/>")
	expect(t, script("growth", "decoy", "--svg", plot, "--bin", bin), 2, "not overwritten")
}

package htmlreport

import (
	"slices"

	"knapipe/cmd/internal/certificates"
	"knapipe/cmd/internal/summary"
)

// The tree shows its first mostNodes, and indents each by at most mostDepth splits.
const mostNodes, mostDepth, nodeHeight = 200, 14, 26

// Proof draws the tree of a certificate's proof.
func Proof(proof []*certificates.Node) *Chart {
	c := &Chart{Title: "The proof", Width: wide, Legend: []key{{"in", "narrows the case"}, {"live-out", "splits it"}, {"bound1", "closes it"}},
		Caption: "Suppose that some selection were better. Each path ends in a step that leaves none. A bar shows the items that are open before a step."}
	open := axis{knee: 1, high: 1, start: wide - 150, end: wide - 60}
	if len(proof) > 0 {
		open.high = max(1, open.bend(float64(proof[0].Open)))
	}
	if c.drawNodes(proof, open, 0, point{8, nodeHeight / 2}); c.Height == mostNodes*nodeHeight {
		c.Caption += " Only the first steps are drawn."
	}
	return c
}

// drawNodes gives each node a row, and joins the first to its parent.
func (c *Chart) drawNodes(nodes []*certificates.Node, open axis, depth int, parent point) {
	for _, node := range nodes {
		if c.Height == mostNodes*nodeHeight {
			return
		}
		at := point{pixel(8 + 22*min(depth, mostDepth)), c.Height + nodeHeight/2}
		c.Height += nodeHeight
		c.line("curve out", slices.Compact([]point{parent, {parent.x, at.y}, at})...)
		if parent = at; node.Rule == "" {
			c.label(at.x+10, at.y, "strong", shorten(node.Text, 60))
			continue
		}
		class, end := "in", open.at(float64(node.Open))
		if node.Sides != nil {
			class = "live-out"
		} else if node.Closes {
			class = "bound1"
		}
		c.Dots, c.Boxes = append(c.Dots, dot{at.x, at.y, 5, class, node.Rule}), append(c.Boxes, box{open.start, at.y - 7, end - open.start, 14, "pale"})
		c.label(at.x+12, at.y, "", shorten(node.Text, 100))
		c.label(end+6, at.y, "tick", summary.Number(node.Open))
		for _, side := range node.Sides {
			c.drawNodes(side, open, depth+1, at)
		}
	}
}

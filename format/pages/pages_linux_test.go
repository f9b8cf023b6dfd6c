package pages_test

import (
	"os"
	"regexp"
	"runtime"
	"testing"

	"knapipe/format"
	"knapipe/format/pages"
	"knapipe/stages"
)

// advisedMappings counts the parts of this process's memory that have asked for huge pages.
func advisedMappings(t *testing.T) int {
	t.Helper()
	mappings, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Skip(err)
	}
	return len(regexp.MustCompile(`(?m)^VmFlags:.* hg\b`).FindAll(mappings, -1))
}

func TestOnlyTheProgramAsksForHugePages(t *testing.T) {
	if _, err := os.Stat("/sys/kernel/mm/transparent_hugepage"); err != nil {
		t.Skip("this kernel has no huge pages")
	}
	if advisedMappings(t) > 0 {
		t.Skip("an earlier run of this test has asked already")
	}
	instance := &format.Instance{Capacity: 50, Items: format.Items{Profit: []int64{60, 100, 120}, Weight: []int64{10, 20, 30}}}
	if _, err := stages.Solve(t.Context(), instance, stages.Options{}); err != nil {
		t.Fatal(err)
	}
	if n := advisedMappings(t); n > 0 {
		t.Fatalf("after Solve, %d mappings ask for huge pages", n)
	}
	pages.UseHuge()
	column := pages.Make[int64](1 << 20)
	if advisedMappings(t) == 0 {
		t.Error("after UseHuge, a long column does not ask for huge pages")
	}
	runtime.KeepAlive(column)
}

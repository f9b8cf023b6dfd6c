package generate

import (
	"bytes"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func write(name string, w io.Writer) error {
	instances, err := Instances(strings.Fields(name))
	if err != nil {
		return err
	}
	return WriteAll(w, instances)
}

// The digests are the first 8 bytes of SHA-256. If one changes, every
// published optimum of that family is void.
func TestNamesKeepTheirBytes(t *testing.T) {
	digests, err := os.ReadFile("testdata/digests.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(digests)) {
		want, name, _ := strings.Cut(strings.TrimSpace(line), " ")
		hash := sha256.New()
		if err := write(name, hash); err != nil {
			t.Fatal(err)
		}
		if got := hex.EncodeToString(hash.Sum(nil)[:8]); got != want {
			t.Errorf("%s has digest %s, want %s", name, got, want)
		}
	}
	for _, family := range families(false) {
		if !bytes.Contains(digests, []byte(" "+family.name+"-")) {
			t.Errorf("no digest pins the family %s", family.name)
		}
	}
	for _, family := range families(true) {
		if !bytes.Contains(digests, []byte(" "+family.name+"-k")) {
			t.Errorf("no digest pins the family %s with groups", family.name)
		}
	}
}

func TestFlagsStateTheInstanceInMemory(t *testing.T) {
	for name, want := range map[string]string{
		"squad-k4-n60-r1000-s1":     "--capacity 32000 --per-group 19..21 --items 80",
		"discounted-k7-n3-r1000-s2": "--capacity 3694 --per-group ..1",
		"zigzag-k7-n5-r1000-s2":     "--capacity 3846 --per-group 1",
	} {
		named, _ := Instances([]string{name})
		in, err := Make(name)
		if err != nil || named[0].Flags() != want || !strings.Contains(want, fmt.Sprint(" ", in.Capacity, " ")) {
			t.Fatalf("%s: got %q and %v, want %q", name, named[0].Flags(), err, want)
		}
		var table bytes.Buffer
		text := "group,profit,weight\n"
		for i, group := range in.Groups.Of {
			text += fmt.Sprintf("%s,%d,%d\n", in.Groups.Names[group], in.Profit[i], in.Weight[i])
		}
		if err := write(name, &table); err != nil || table.String() != text {
			t.Errorf("%s: the file holds\n%s\nand the memory\n%s", name, &table, text)
		}
	}
}

func TestBadNames(t *testing.T) {
	for name, cause := range map[string]string{
		"":                                        "name an instance",
		"weak-n1-r9-u1-s1 weak":                   Pattern,
		"circle-k2-n5-r10-s1":                     `with groups, no family is called "circle"`,
		"squad-k0-n5-r10-s1":                      "number of groups must be from 1",
		"squad-k100000-n100000-r10-s1":            "K times N",
		"strong":                                  Pattern,
		"strong-n5-r10-u1-s1-x":                   Pattern,
		"strong-n-5-r10-u1-s1":                    Pattern,
		"stong-n5-r10-u1-s1":                      `no family is called "stong"; choose from uncorr, weak`,
		"strong-r10-n5-u1-s1":                     `found "r10" in place of the letter n`,
		"strong-n1e6-r10-u1-s1":                   `found "n1e6"`,
		"strong-n+5-r10-u1-s1":                    `found "n+5"`,
		"strong-n5-r10-u1-s":                      `found "s"`,
		"strong-n5-r0-u1-s1":                      "range of strong must be from 1 to",
		"residue-n5-r11-u1-s1":                    "range of residue must be from 12 to",
		"minplus-n0-r3-u1-s1":                     "range of minplus must be from 4 to",
		"strong-n5-r10-u0-s1":                     "largest count must be from 1 to",
		"convex-n5-r4000000000-u1-s1":             "to 1000000000, not 4000000000",
		"strong-n99999999999999999999-r10-u1-s1":  "number of items must be from 0 to",
		"strong-n99-r1000-u999999999999999999-s1": "total weight passes 63 bits",
	} {
		var out bytes.Buffer
		if err := write(name, &out); err == nil || !strings.Contains(err.Error(), cause) || out.Len() > 0 {
			t.Errorf("%q: wrote %d bytes with error %v, want none and %q", name, out.Len(), err, cause)
		}
	}
}

// requirePositive looks at the first items only, as minplus may have millions.
func requirePositive(t *testing.T, r recipe, f family) {
	t.Helper()
	r.items = min(r.items, 199)
	instance := f.build(r)
	if instance.capacity == tooHeavy {
		return
	}
	seen := int64(0)
	for it := range instance.items {
		if it.profit < 1 || it.weight < 1 || it.count < 1 || it.count > r.copies {
			t.Fatalf("%s has the item %+v", r.name, it)
		}
		if seen++; seen == 200 {
			break
		}
	}
	if seen != min(instance.size, 200) || instance.capacity < 1 {
		t.Fatalf("%s has %d of %d items and capacity %d", r.name, seen, instance.size, instance.capacity)
	}
}

func TestExtremeRangesDoNotWrap(t *testing.T) {
	for _, family := range families(false) {
		for _, span := range []int64{family.ranges.least, family.ranges.most} {
			r, f, err := parse(fmt.Sprintf("%s-n200-r%d-u3-s1", family.name, span))
			if err != nil {
				t.Fatal(err)
			}
			requirePositive(t, r, f)
		}
	}
}

func TestSaveWritesAFileForEachName(t *testing.T) {
	names := []string{"weak-n3-r10-u1-s1", "minplus-n0-r8-u2-s1"}
	instances, err := Instances(names)
	if err != nil {
		t.Fatal(err)
	}
	folder := filepath.Join(t.TempDir(), "new")
	var joined bytes.Buffer
	if err := errors.Join(Save(folder, instances), WriteAll(&joined, instances)); err != nil {
		t.Fatal(err)
	}
	first, _ := os.ReadFile(filepath.Join(folder, names[0]))
	second, _ := os.ReadFile(filepath.Join(folder, names[1]))
	if !bytes.HasPrefix(second, []byte("6 7\n")) || string(first)+string(second) != joined.String() {
		t.Errorf("the files hold %q and %q, and the stream %q", first, second, &joined)
	}
}

func TestWriteReportsFailure(t *testing.T) {
	reader, writer := io.Pipe()
	full := errors.New("disk full")
	reader.CloseWithError(full)
	for _, name := range []string{"weak-n3-r10-u1-s1", "weak-n99999-r10-u1-s1", "minplus-n0-r99999-u1-s1", "weak-k9999-n9-r10-s1"} {
		if err := write(name, writer); !errors.Is(err, full) {
			t.Errorf("%s: got %v, want %v", name, err, full)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add("strong-n10-r1000-u1-s1")
	f.Add("residue-n5-r12-u9223372036854775807-s0")
	f.Add("minplus-n0-r4-u2-s100")
	f.Fuzz(func(t *testing.T, name string) {
		if r, f, err := parse(name); err == nil && r.groups == 0 {
			requirePositive(t, r, f)
		}
	})
}

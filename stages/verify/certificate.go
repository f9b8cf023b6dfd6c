// Package verify checks certificates: proofs that a selection is optimal, or that there is none. It is
// all that a sceptic has to trust, so it shares no code with the solver. Its numbers are those of math/big,
// or int64 within a range that it has checked. docs/certificates.md specifies the rules and argues each.
package verify

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math/big"
	"strconv"
)

// Version is the latest that this package reads. Each has all the keys and the rules of the one before.
const Version = 2

// A Certificate is an instance, a claim about it, and the proof.
type Certificate struct {
	Version int    `json:"version"`
	Name    string `json:"name,omitempty"`
	Instance
	Status    string `json:"status"` // optimal or infeasible
	Optimum   *Big   `json:"optimum,omitempty"`
	Selection []Int  `json:"selection,omitempty"` // the copies of each row
	Proof     []Step `json:"proof"`
}

// An Instance is a problem in the input's own rows. A range is a least and a most, and
// −1 is no limit, as it is for a count. The last four fields bear on no proof.
type Instance struct {
	Goal           string  `json:"goal,omitempty"` // at-most if empty, exact or at-least
	Capacity       Int     `json:"capacity"`
	Profit         []Int   `json:"profit"`
	Weight         []Int   `json:"weight"`
	Count          []Int   `json:"count,omitempty"`    // 1 each if empty
	Required       []Int   `json:"required,omitempty"` // 0 each if empty
	Chosen         []Int   `json:"chosen,omitempty"`   // the range of the copies in all
	Group          []Int   `json:"group,omitempty"`    // each row's index in Quota, or −1
	Quota          [][]Int `json:"quota,omitempty"`    // the range of each group's copies
	Limits         []Limit `json:"limits,omitempty"`
	ProfitDecimals uint8   `json:"profit_decimals,omitempty"`
	WeightDecimals uint8   `json:"weight_decimals,omitempty"`
	Rounded        bool    `json:"rounded,omitempty"`
	Negated        bool    `json:"negated,omitempty"`
}

// A Limit is a range on a sum over some rows.
type Limit struct {
	Rows []int `json:"rows,omitempty"`
	Uses []Int `json:"uses,omitempty"` // of a copy of each; 1 each if empty
	Min  *Big  `json:"min,omitempty"`
	Max  *Big  `json:"max,omitempty"`
}

// A Step is one use of a rule. The comments say which rules read a field.
type Step struct {
	Rule    string   `json:"rule"`
	Rows    []int    `json:"rows,omitempty"`    // set
	Uses    []Int    `json:"uses,omitempty"`    // set
	Form    int      `json:"form,omitempty"`    // round, split, residue
	Row     int      `json:"row,omitempty"`     // branch
	At      *Big     `json:"at,omitempty"`      // split, branch
	Prices  []*Big   `json:"prices,omitempty"`  // price, residue, sweep, halves
	On      []int    `json:"on,omitempty"`      // the same: the form of each price, unless they go through all
	Modulus Int      `json:"modulus,omitempty"` // residue
	Forms   []int    `json:"forms,omitempty"`   // sweep, layers
	Total   bool     `json:"total,omitempty"`   // sweep
	Heavy   bool     `json:"heavy,omitempty"`   // sweep, halves
	Tests   [][]*Big `json:"tests,omitempty"`   // layers
	Grain   uint8    `json:"grain,omitempty"`   // layers
	Cases   []Branch `json:"cases,omitempty"`   // split, branch, layers
}

// A Branch is the proof for a part of its step's case. Those of a layers step have Counts.
type Branch struct {
	Counts []Int  `json:"counts,omitempty"`
	Proof  []Step `json:"proof"`
}

// An Int is an integer that JSON holds as a string from 2⁵³ on.
type Int int64

// A Big is an Int of up to 100 digits.
type Big struct{ big.Int }

// MarshalJSON implements json.Marshaler.
func (n Int) MarshalJSON() ([]byte, error) { return (&Big{*big.NewInt(int64(n))}).MarshalJSON() }

// MarshalJSON implements json.Marshaler.
func (n *Big) MarshalJSON() ([]byte, error) {
	if n.BitLen() <= 53 {
		return strconv.AppendInt(nil, n.Int64(), 10), nil
	}
	return strconv.AppendQuote(nil, n.String()), nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Int) UnmarshalJSON(text []byte) error {
	digits := string(bytes.Trim(text, `"`))
	*(*int64)(n), _ = strconv.ParseInt(digits, 10, 64) // after an error the digits differ
	if strconv.FormatInt(int64(*n), 10) != digits || *n < -Endless || text[0] != '"' && abs(int64(*n)) >= 1<<53 {
		return fmt.Errorf("%.40s is not an integer of 63 bits, quoted from 2^53 on", text)
	}
	return nil
}

// UnmarshalJSON implements json.Unmarshaler.
func (n *Big) UnmarshalJSON(text []byte) error {
	if digits := string(bytes.Trim(text, `"`)); len(digits) <= 100 {
		if _, ok := n.SetString(digits, 10); ok && n.String() == digits && (text[0] == '"' || n.BitLen() <= 53) {
			return nil
		}
	}
	return fmt.Errorf("%.40s is not an integer of at most 100 digits, quoted from 2^53 on", text)
}

// Parse reads one certificate, and does not check its proof. It refuses what two readers
// might read differently: null, and a key that is unknown, repeated or not in lower case.
func Parse(line []byte) (certificate *Certificate, err error) {
	defer catch(&err, "not a certificate")
	var head struct{ Version, Capacity *Big }
	err = json.Unmarshal(line, &head)
	require(err == nil, "%w", err)
	require(head.Version != nil && head.Capacity != nil, "it has no version or no capacity")
	require(head.Version.Cmp(big.NewInt(Version)) <= 0, "version %v needs a later release", head.Version)
	open, text := []map[string]bool{}, line // the keys of each open object, and the last string
	for i := 0; i < len(line); i++ {
		switch from := i + 1; line[i] {
		case '{':
			open = append(open, map[string]bool{})
		case '}':
			open = open[:len(open)-1]
		case '"':
			for i++; line[i] != '"'; i++ {
				i += bytes.Count(line[i:i+1], []byte{'\\'}) // skip what is escaped
			}
			text = line[from:i]
		case ':':
			keys := open[len(open)-1]
			require(!keys[string(text)] && len(bytes.Trim(text, "abcdefghijklmnopqrstuvwxyz_")) == 0, "the key %.40q is repeated or misspelt", text)
			keys[string(text)] = true
		case 'n':
			require(false, "null is no value")
		}
	}
	decoder := json.NewDecoder(bytes.NewReader(line))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&certificate)
	require(err == nil, "%w", err)
	return certificate, nil
}

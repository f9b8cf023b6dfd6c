package app

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/urfave/cli/v2"
)

// A value is a flag's parser, with the words that a shell may complete.
type value struct {
	set     func(string) error
	choices []string
	repeats bool // each use adds to the last
	given   *string
}

// Set refuses a second value, since either of the two could be the one that is meant.
func (v *value) Set(text string) error {
	if v.given != nil && *v.given != text && !v.repeats {
		return fmt.Errorf("the flag is given twice, and was %q before", *v.given)
	}
	v.given = &text
	return v.set(text)
}

func (v *value) String() string { return "" }

// Func returns a flag that hands its value to set, whose error is wrong usage.
func Func(name, usage string, set func(string) error) cli.Flag {
	return &cli.GenericFlag{Name: name, Usage: usage, Value: &value{set: set}}
}

// Bool returns a switch.
func Bool(to *bool, name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, Destination: to}
}

// String returns a flag that takes any text. Like the flags below, it leaves
// *to alone unless it is given, and usage should state that default.
func String(to *string, name, usage string) cli.Flag {
	return Func(name, usage, func(text string) error {
		*to = text
		return nil
	})
}

// Words returns a flag that takes one of a few words, and hands it to set.
func Words(name, usage string, words []string, set func(string)) cli.Flag {
	return Suggesting(words, Func(name, usage, func(text string) error {
		if !slices.Contains(words, text) {
			return fmt.Errorf("choose from %s", strings.Join(words, ", "))
		}
		set(text)
		return nil
	}))
}

// Choice returns a flag that stores one of a few words.
func Choice[T ~string](to *T, name, usage string, choices ...T) cli.Flag {
	words := make([]string, len(choices))
	for i, choice := range choices {
		words[i] = string(choice)
	}
	return Words(name, usage, words, func(word string) { *to = T(word) })
}

// Int returns a flag that takes a decimal integer of at least least. The
// library's own would read 010 as eight.
func Int[T int | int64](to *T, name, usage string, least T) cli.Flag {
	return Func(name, usage, func(text string) error {
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || n < int64(least) || int64(T(n)) != n {
			return fmt.Errorf("want a whole number of at least %d", least)
		}
		*to = T(n)
		return nil
	})
}

// Duration returns a flag that takes a positive time: seconds, or a number
// with a unit such as 500ms or 2m. It is a limit, so the least of several keeps them all.
func Duration(to *time.Duration, name, usage string) cli.Flag {
	least := time.Duration(math.MaxInt64)
	return Repeatable(Func(name, usage, func(text string) error {
		if strings.Trim(text, "0123456789.") == "" {
			text += "s"
		}
		d, err := time.ParseDuration(text)
		if err != nil || d <= 0 {
			return errors.New("want a positive time such as 10, 1.5, 500ms or 2m")
		}
		least = min(least, d)
		*to = least
		return nil
	}))
}

// Size returns a flag that takes a positive number of bytes. The units K, M, G
// and T are powers of 1024, with or without a B or iB.
func Size(to *int64, name, usage string) cli.Flag {
	return Func(name, usage, func(text string) error {
		unit := strings.TrimLeft(text, "0123456789.")
		n, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
		letter := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(strings.TrimSpace(unit)), "IB"), "B")
		power := slices.Index([]string{"", "K", "M", "G", "T"}, letter)
		if n = math.Ldexp(n, 10*power); err != nil || power < 0 || n < 1 || n >= math.MaxInt64 {
			return errors.New("want a size such as 512M or 2GiB")
		}
		*to = int64(n)
		return nil
	})
}

// Suggesting gives a flag from this package words for a shell to complete,
// without limiting it to them.
func Suggesting(words []string, flag cli.Flag) cli.Flag {
	flag.(*cli.GenericFlag).Value.(*value).choices = words
	return flag
}

// Repeatable lets a flag from this package be given several times.
func Repeatable(flag cli.Flag) cli.Flag {
	flag.(*cli.GenericFlag).Value.(*value).repeats = true
	return flag
}

// List returns a flag that adds each of its values to a list.
func List(to *[]string, name, usage string) cli.Flag {
	return Repeatable(Func(name, usage+"; may be repeated", func(text string) error {
		*to = append(*to, text)
		return nil
	}))
}

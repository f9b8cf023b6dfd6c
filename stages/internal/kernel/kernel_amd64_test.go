//go:build !purego

package kernel

import "testing"

// A CPU with AVX-512 would otherwise never run the other forms.
func TestLesserForms(t *testing.T) {
	defer func(chosen *form) { active = chosen }(active)
	if active == &avx512 {
		active = &avx2
		t.Run(Name(), checkKernels)
	}
	active = nil
	t.Run(Name(), checkKernels)
}

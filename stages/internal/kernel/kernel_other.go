//go:build !amd64 || purego

package kernel

// Name says which form of the kernels is in use.
func Name() string { return "go" }

func relax[T Cell](dst, src []T, loss T, masks []uint64, direction Direction) {
	relaxGo(dst, src, loss, masks, direction)
}

func least[T Cell](cells []T) T { return leastGo(cells) }

package kernel

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomCells[T Cell](random *rand.Rand, n int) []T {
	cells := make([]T, n)
	for i := range cells {
		cells[i] = [...]T{Inf[T](), T(random.IntN(8)), T(random.Int64N(int64(Inf[T]())))}[random.IntN(3)]
	}
	return cells
}

// checkRelax compares a kernel with the definition, in place, at every length
// up to 99 blocks and every shift up to 99 cells. Guard cells surround both the
// cells and the masks.
func checkRelax[T Cell](t *testing.T, relax func(dst, src []T, loss T, masks []uint64, direction Direction)) {
	random := rand.New(rand.NewPCG(1, 2))
	const guard, unset = 200, 0xdead
	for n := range 200 {
		blocks, shift := n%100, (n*37+1)%199-99
		got := randomCells[T](random, blocks*Block+2*guard)
		loss := randomCells[T](random, 1)[0] * T(1-n/100*2) // a convolution subtracts gains
		want, masks := slices.Clone(got), slices.Repeat([]uint64{unset}, blocks+2)
		wantMasks := slices.Clone(masks)
		clear(wantMasks[1 : blocks+1])
		for i := range blocks * Block {
			if sum := got[guard+i-shift] + loss; sum < got[guard+i] {
				want[guard+i] = sum
				wantMasks[1+i/Block] |= 1 << (i % Block)
			}
		}
		direction := Rising
		if shift > 0 {
			direction = Falling
		}
		relax(got[guard:][:blocks*Block], got[guard-shift:], loss, masks[1:blocks+1], direction)
		if !slices.Equal(got, want) || !slices.Equal(masks, wantMasks) {
			t.Fatalf("%d blocks shifted by %d differ from the definition", blocks, shift)
		}
	}
}

func checkLeast[T Cell](t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for n := range 6 * Block { // every length up to 99 blocks, and every lane
		blocks := 1 + n%99
		at := []int{0, blocks - 1, random.IntN(blocks)}[n/Block%3]*Block + n%Block
		cells := make([]T, blocks*Block+2)
		Fill(cells[1 : len(cells)-1])
		inner := cells[1 : len(cells)-1] // the guards are 0, and would win
		inner[random.IntN(len(inner))] = Inf[T]() - 1
		inner[at] = 1 + T(random.Int64N(int64(Inf[T]()-2)))
		if got := Least(inner); got != inner[at] || leastGo(inner) != got || cells[0]+cells[len(cells)-1] != 0 {
			t.Fatalf("least at %d: got %d, want %d", at, got, inner[at])
		}
	}
}

func checkLesser[T Cell](t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for blocks := range 100 {
		from, got := randomCells[T](random, blocks*Block+100), randomCells[T](random, blocks*Block+2)
		loss, want := randomCells[T](random, 1)[0], slices.Clone(got) // with a guard at each end
		for i := range blocks * Block {
			want[1+i] = min(from[i], from[i+blocks]+loss)
		}
		Lesser(got[1:len(got)-1], from, from[blocks:], loss)
		if !slices.Equal(got, want) {
			t.Fatalf("%d blocks differ from the definition", blocks)
		}
	}
}

func checkKernels(t *testing.T) {
	checkLesser[int32](t)
	checkLesser[int64](t)
	checkRelax(t, Relax[int32])
	checkRelax(t, Relax[int64])
	checkLeast[int32](t)
	checkLeast[int64](t)
}

func TestKernels(t *testing.T) {
	t.Log("kernel:", Name())
	checkKernels(t)
}

func TestTwins(t *testing.T) {
	checkRelax(t, relaxGo[int32])
	checkRelax(t, relaxGo[int64])
}

func benchmarkRelax[T Cell](b *testing.B, bits int) {
	for _, window := range []int{4_032, 100_032, 2_000_000} {
		for i, relax := range []func(_, _ []T, _ T, _ []uint64, _ Direction){Relax[T], relaxGo[T]} {
			b.Run(fmt.Sprintf("bits=%d/cells=%d/%s", bits, window, []string{Name(), "twin"}[i]), func(b *testing.B) {
				const shift = 333
				cells := randomCells[T](rand.New(rand.NewPCG(5, 6)), window+2*Block*8)
				masks := make([]uint64, window/Block)
				for b.Loop() {
					relax(cells[8*Block:][:window], cells[8*Block-shift:], 5, masks, Falling)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N*window), "ns/cell")
			})
		}
	}
}

func BenchmarkRelax(b *testing.B) {
	benchmarkRelax[int32](b, 32)
	benchmarkRelax[int64](b, 64)
}

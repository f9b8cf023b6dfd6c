package trial

import (
	"math/rand/v2"

	"knapipe/format"
)

// A dice draws the numbers of instances. It uses the generator's raw output,
// which no Go release changes, so a seed always gives the same instances.
type dice struct{ *rand.PCG }

func (d dice) between(low, high int64) int64 { return low + int64(d.Uint64()%uint64(high-low+1)) }

// A family draws a profit for a weight of at most wmax. Most are full of ties.
type family func(d dice, weight, wmax int64) int64

var families = []family{
	func(d dice, _, wmax int64) int64 { return d.between(1, wmax) },
	func(_ dice, w, _ int64) int64 { return w },
	func(_ dice, w, _ int64) int64 { return w + 1 },
	func(_ dice, w, _ int64) int64 { return max(1, w-1) },
	func(d dice, w, _ int64) int64 { return w * d.between(1, 3) },
	func(d dice, w, _ int64) int64 { return 2*w + d.between(-1, 1) },
	func(d dice, w, _ int64) int64 { return 8*w + d.between(0, 1) },
	func(_ dice, w, _ int64) int64 { return (w + 2) / 3 * 3 },
}

// draw returns n instances for the stage. They grow, so the first to fail is small.
func draw(stage Stage, n int, seed uint64) []*format.Instance {
	d := dice{rand.NewPCG(seed, 0)}
	instances := make([]*format.Instance, n)
	for i := range instances {
		size := 3 + int64(10*i/n)
		switch in := &instances[i]; i % 8 {
		case 0, 1, 2:
			*in = d.scattered(d.between(2, size), 1)
		case 3, 4:
			*in = d.scattered(d.between(1, size/2+1), size)
		case 5, 6:
			*in = d.crowded(size)
		default:
			*in = d.scattered(d.between(size, 3*size), 2)
		}
		if stage == Sort && i%3 == 0 {
			d.roughen(instances[i])
		}
	}
	return instances
}

// scattered draws n items of one family, with up to most copies each.
func (d dice) scattered(n, most int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	wmax, profit := d.between(2, 4<<d.between(0, 3)), families[d.between(0, int64(len(families)-1))]
	var total int64
	for range n {
		w, copies := d.between(1, wmax), d.between(1, most)
		addItem(in, profit(d, w, wmax), w, copies)
		total += w * copies
	}
	if in.Capacity = d.between(total/4, total*3/4); d.between(0, 9) == 0 {
		in.Capacity = d.between(0, total+1)
	}
	return in
}

// crowded draws many copies of a few weights near wmax. Only a long exchange
// fills the last of the capacity, which is where the classic bounds are tight.
func (d dice) crowded(size int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	wmax, slope := d.between(3, size+1), d.between(1, 4)
	var total int64
	for k := range d.between(2, 3) {
		w, copies := wmax-k, d.between(wmax-1, 2*wmax+2)
		addItem(in, slope*w+d.between(0, 2)/2, w, copies)
		total += w * copies
	}
	in.Capacity = d.between(total/4, total*3/4)
	return in
}

// roughen adds what only a sort stage meets: zeros, negative numbers, and
// ratios too close for floating point.
func (d dice) roughen(in *format.Instance) {
	i := d.between(0, int64(in.Len()-1))
	switch d.between(0, 5) {
	case 0:
		in.Profit[i] = 0
	case 1:
		in.Weight[i] = 0
	case 2:
		in.Count[i] = 0
	case 3:
		in.Profit[i] = -in.Profit[i]
	case 4:
		in.Profit[i], in.Weight[i] = in.Profit[i]*d.between(-1, 1), -in.Weight[i]
	default:
		in.Capacity = min(in.Capacity, 60)
		for i := range in.Len() {
			in.Weight[i] = min(in.Weight[i], 16)
			in.Profit[i] = in.Weight[i]<<54 + d.between(0, 3)
		}
	}
}

func addItem(in *format.Instance, profit, weight, count int64) {
	in.Profit, in.Weight, in.Count = append(in.Profit, profit), append(in.Weight, weight), append(in.Count, count)
}

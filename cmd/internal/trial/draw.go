package trial

import (
	"fmt"
	"math/rand/v2"

	"knapipe/cmd/internal/generate"
	"knapipe/format"
)

// A dice draws the numbers of instances. It uses the generator's raw output,
// which no Go release changes, so a seed always gives the same instances.
type dice struct{ *rand.PCG }

func (d dice) between(low, high int64) int64 { return low + int64(d.Uint64()%uint64(high-low+1)) }

func (d dice) index(n int) int    { return int(d.between(0, int64(n-1))) }
func (d dice) oneIn(n int64) bool { return d.between(1, n) == 1 }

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

// fresh draws an instance of about the given size, from 3 up.
func (d dice) fresh(stage Stage, size int64) (in *format.Instance) {
	if stage == Sort && d.oneIn(3) {
		in = d.scattered(d.between(1, size), d.between(1, 4))
		d.roughen(in)
		return in
	}
	switch kind := d.between(0, 15); {
	case kind < 3:
		in = d.scattered(d.between(2, size), 1)
	case kind < 5:
		in = d.scattered(d.between(1, size/2+1), size)
	case kind < 7:
		in = d.crowded(size)
	case kind < 8:
		in = d.scattered(d.between(size, 3*size), 2)
	case kind < 10:
		in = d.lopsided(size)
	case kind < 14:
		in = d.nearBreak(size)
	default:
		in = d.generated(size)
	}
	if d.oneIn(2) {
		d.snug(in)
	}
	return in
}

// nearBreak draws items on both sides of a break item, with small losses, so
// that the gap admits several and x* must choose. In half of the instances most
// weights share a divisor, which is where a residue bound is tight.
func (d dice) nearBreak(size int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	price, spread, divisor := d.between(2, 12), d.between(1, 8), int64(1)
	if d.oneIn(2) {
		divisor = d.between(2, 5)
	}
	wmax, most := d.between(3, 2*size), int64(1)<<d.between(0, 2)
	for range d.between(2, size) {
		w, copies, side := d.between(1, wmax), d.between(1, most), 2*d.between(0, 1)-1
		if !d.oneIn(4) {
			w = (w + divisor - 1) / divisor * divisor
		}
		addItem(in, max(1, price*w+side*d.between(0, spread)), w, copies)
		if side > 0 {
			in.Capacity += w * copies
		}
	}
	w := d.between(2, wmax)
	addItem(in, price*w, w, d.between(1, most))
	in.Capacity += d.between(1, w-1)
	return in
}

// lopsided draws one or two heavy items among many light copies. Then x* may
// trade many copies for one, or pass over the break item and fill a wide room
// with copies that look poor.
func (d dice) lopsided(size int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	price, light, most := d.between(1, 8), d.between(1, size), size>>d.between(0, 3)+1
	heavy, kinds := light*d.between(2, 4), d.between(1, size/2+1)
	if d.oneIn(2) { // the heavy ones outweigh even the square of the light ones
		light, kinds, most = d.between(2, 4), d.between(1, 2), 3*size
		heavy = d.between(light, 3*light) * light
	}
	for range kinds {
		w := d.between(1, light)
		addItem(in, max(1, price*w+d.between(-price, price/4)*d.between(0, 1)), w, d.between(1, most))
	}
	for range d.between(1, 2) {
		w := heavy + d.between(0, light)
		addItem(in, price*w+d.between(0, 1), w, d.between(1, 2))
	}
	in.Capacity = d.between(heavy, totalWeight(in))
	return in
}

// generated draws a small instance of one of kn-gen's families.
func (d dice) generated(size int64) *format.Instance {
	all := generate.Families()
	family := all[d.index(len(all))]
	in, err := generate.Make(fmt.Sprintf("%s-n%d-r%d-u%d-s%d", family.Name, d.between(size, 3*size),
		family.LeastRange+d.between(2, 2*size)<<d.between(0, 2), 1<<d.between(0, 2), d.between(0, 1<<30)))
	if err != nil {
		panic(err) // the numbers are in every family's range
	}
	in.Name = "trial"
	return in
}

// scattered draws n items of one family, with up to most copies each.
func (d dice) scattered(n, most int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	wmax, profit := d.between(2, 4<<d.between(0, 3)), families[d.index(len(families))]
	for range n {
		w, copies := d.between(1, wmax), d.between(1, most)
		addItem(in, profit(d, w, wmax), w, copies)
	}
	total := totalWeight(in)
	in.Capacity = d.between(total/4, total*3/4)
	if d.oneIn(10) {
		in.Capacity = d.between(0, total+1)
	}
	return in
}

// crowded draws many copies of a few weights near wmax. Only a long exchange
// fills the last of the capacity, which is where the classic bounds are tight.
func (d dice) crowded(size int64) *format.Instance {
	in := &format.Instance{Name: "trial"}
	wmax, slope := d.between(3, size+1), d.between(1, 4)
	for k := range d.between(2, 3) {
		w, copies := wmax-k, d.between(wmax-1, 2*wmax+2)
		addItem(in, slope*w+d.between(0, 2)/2, w, copies)
	}
	in.Capacity = d.between(totalWeight(in)/4, totalWeight(in)*3/4)
	return in
}

// grouped draws a few groups that give one item each, at most one, or some quota. With further limits, it
// has a second capacity and may have a rule between two items. It may be infeasible.
func (d dice) grouped(further bool) *format.Instance {
	in := &format.Instance{Name: "trial", Groups: new(format.Groups)}
	kind, wmax, profit := d.index(4), d.between(2, 4<<d.between(0, 3)), families[d.index(len(families))]
	for j := range d.between(1, 4) {
		quota, most := format.Range{Min: d.between(0, 2), Max: d.between(2, 3)}, d.between(1, 2)
		if kind < 2 {
			quota, most = format.Range{Min: int64(kind), Max: 1}, 1
		}
		in.Groups.Names, in.Groups.Quota = append(in.Groups.Names, fmt.Sprint("g", j)), append(in.Groups.Quota, quota)
		for range d.between(2, 4) {
			w := d.between(1, wmax)
			addItem(in, profit(d, w, wmax)-d.between(0, 9)/9*wmax, w, d.between(1, most))
			in.Groups.Of = append(in.Groups.Of, int32(j))
		}
		in.Capacity += (quota.Min + quota.Max) * d.between(wmax/2, wmax) / 3
	}
	if d.oneIn(4) {
		addItem(in, d.between(1, wmax), d.between(1, wmax), 1)
		in.Groups.Of = append(in.Groups.Of, format.NoGroup)
	}
	if fewest := d.between(1, 2*int64(len(in.Groups.Quota))); kind == 3 {
		in.Chosen = &format.Range{Min: fewest * d.between(0, 1), Max: fewest + d.between(0, 1)}
	}
	if further {
		volume := format.Limit{Name: "volume", Max: new(in.Capacity)}
		for range in.Len() {
			volume.Use = append(volume.Use, d.between(0, wmax))
		}
		rule := format.Limit{Name: "rule", Item: []int32{0, int32(1 + d.index(in.Len()-1))}, Use: []int64{1, -1}, Max: new(int64)}
		in.Limits = []format.Limit{volume, rule}[:d.between(1, 2)]
	}
	return in
}

// roughen adds what only a sort stage meets: zeros, negative numbers, and
// ratios too close for floating point.
func (d dice) roughen(in *format.Instance) {
	i := d.index(in.Len())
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

package generate

// source is splitmix64, spelled out so that no Go release changes its stream.
type source uint64

// between draws a number from lo to hi, both included. It needs lo ≤ hi.
func (s *source) between(lo, hi int64) int64 {
	*s += 0x9e3779b97f4a7c15
	z := uint64(*s)
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return lo + int64((z^z>>31)%uint64(hi-lo+1))
}

// A twister is the Mersenne Twister of Matsumoto and Nishimura, seeded as Python's
// random.Random seeds it. The families with groups draw from it, so that a few lines
// of Python can make the same instances for a peer.
type twister struct {
	state [twisterWords]uint32
	at    int
}

const twisterWords = 624

func newTwister(seed uint32) *twister {
	t := new(twister)
	s := &t.state
	s[0] = 19650218
	for i := 1; i < twisterWords; i++ {
		s[i] = 1812433253*(s[i-1]^s[i-1]>>30) + uint32(i)
	}
	i := 1
	stir := func(factor, term uint32) {
		s[i] = (s[i] ^ (s[i-1]^s[i-1]>>30)*factor) + term
		if i++; i == twisterWords {
			s[0], i = s[twisterWords-1], 1
		}
	}
	for range twisterWords {
		stir(1664525, seed)
	}
	for range twisterWords - 1 {
		stir(1566083941, -uint32(i))
	}
	s[0] = 1 << 31
	return t
}

func (t *twister) word() uint32 {
	s, next := &t.state, (t.at+1)%twisterWords
	y := s[t.at]&(1<<31) | s[next]&(1<<31-1)
	y = s[(t.at+397)%twisterWords] ^ y>>1 ^ y&1*0x9908b0df
	s[t.at], t.at = y, next
	y ^= y >> 11
	y ^= y << 7 & 0x9d2c5680
	y ^= y << 15 & 0xefc60000
	return y ^ y>>18
}

// share draws a number from low up to low+width. The conversion keeps a compiler from
// fusing the product with the sum, which would round differently on some CPUs.
func (t *twister) share(low, width float64) float64 {
	high := uint64(t.word() >> 5)
	return low + float64(width*(float64(high<<26|uint64(t.word()>>6))/(1<<53)))
}

// upTo draws a whole number from 1 to most.
func (t *twister) upTo(most int64) int64 { return 1 + int64(t.share(0, float64(most))) }

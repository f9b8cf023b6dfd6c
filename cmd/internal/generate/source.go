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

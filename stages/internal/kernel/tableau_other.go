//go:build !amd64 || purego

package kernel

var eliminate, extremes = eliminateGo, extremesGo

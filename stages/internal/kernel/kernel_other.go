//go:build !(amd64 || arm64) || purego

package kernel

func choose() *form { return nil }

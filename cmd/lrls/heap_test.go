package main

import "testing"

func TestGrowthPercent(t *testing.T) {
	for liveMiB, want := range map[uint64]int{0: 1500, 4: 1500, 16: 300, 32: 100, 60: 50, 4000: 50} {
		if got := growthPercent(liveMiB << 20); got != want {
			t.Errorf("with %d MiB live: %d%%, want %d%%", liveMiB, got, want)
		}
	}
}

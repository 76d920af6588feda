package kernel

import "testing"

// Each routine's jump to its twin must pass the arguments on unchanged.
func TestWithoutAVX2TheAssemblyFallsBack(t *testing.T) {
	defer func(was bool) { useAVX2 = was }(useAVX2)
	useAVX2 = false
	TestKernelsAgreeBitForBit(t)
}

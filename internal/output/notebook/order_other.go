//go:build !linux

package notebook

// textInTransit cannot see the kernel's state here, so only a round trip keeps the order.
func textInTransit() bool { return false }

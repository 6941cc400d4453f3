package simd

import "golang.org/x/sys/cpu"

// useAVX2 selects the assembly routines. It is false on other architectures, and
// under GODEBUG=cpu.avx2=off. Tests switch it to compare the two versions.
var useAVX2 = cpu.X86.HasAVX2 && cpu.X86.HasFMA

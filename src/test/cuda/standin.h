// A stand-in for the CUDA driver, NVRTC and cuBLAS, for tests alone. It runs the real kernel source on the host, strictly and
// slowly. Environment: STANDIN_DEVICES, STANDIN_MEMORY_MB, STANDIN_LARGEST_ALLOCATION (bytes; larger ones run out of memory),
// STANDIN_LOSE_AFTER (launches until the device is lost) and STANDIN_SEED (the order of threads).
#pragma once

struct Dim {
  unsigned x, y, z;
};

// What a compiled module exports for each kernel.
struct KernelEntry {
  void (*invoke)(void** arguments);
  int count;
  const unsigned* sizes;
  const bool* pointers;
};

extern "C" {
extern Dim threadIdx, blockIdx, blockDim, gridDim;
// Waits for the whole block, and returns whether any thread passed a non-zero value.
int standin_block_barrier(int value);
// Waits for the whole warp, and returns the value that each lane passed.
const unsigned long long* standin_warp_exchange(unsigned mask, unsigned long long value);
}

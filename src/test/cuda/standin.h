// A stand-in for the CUDA driver, NVRTC and cuBLAS, for tests alone. It runs the real kernel source on the host,
// strictly and slowly. It reads these variables, each with STANDIN_ before its name:
//   DEVICES, MEMORY_MB       how many GPUs there are, and the size of each
//   ARCH, ARCH0, ARCH1       the compute capability of all, or of one, as in 89
//   BUSY                     the GPU that another process holds
//   DRIVER                   the driver's CUDA version, as in 12090
//   WATCHDOG_KHZ             a clock rate; a kernel then dies after 2 s, at a cycle for each access to memory
//   LARGEST_ALLOCATION       bytes; larger device allocations fail
//   LARGEST_PINNED           the same for pinned host memory
//   LOSE_AFTER               launches until the device is lost
//   CUBLAS_STATUS            the error that every product of cuBLAS gives
//   CUBLAS_FACTOR            what its products are wrongly multiplied by
//   SEED                     the order of threads
//   INSTANT                  1 skips kernels and copies, to time the host alone; results are then meaningless
//   LAUNCH_MICROS            how long each kernel then keeps its GPU busy
//   TRAFFIC                  1 counts the bytes of device memory that each launch reads, and those that it writes, each
//                            once
//   REPORT                   a file that gets the counts of contexts, waits and bytes, as JSON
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
  unsigned max_threads;
};

extern "C" {
extern Dim threadIdx, blockIdx, blockDim, gridDim;
// Waits for the whole block, and returns whether any thread passed a non-zero value.
int standin_block_barrier(int value);
// Waits for the whole warp, and returns the value that each lane passed.
const unsigned long long* standin_warp_exchange(unsigned mask, unsigned long long value);
}

// BP on a batch's words, and its labels. CpuBp.java is its twin.
#ifdef LANE_GROUPS
#include "warp.cuh"
#else
#include "bp.cuh"
#endif
#include "labels.cuh"

// The channel values that BP starts from, one thread to each.
extern "C" __global__ void __launch_bounds__(BLOCK)
prepare(const float* __restrict__ llr, int count, float* __restrict__ values) {
  const u64 at = thread_number();
  if (at < (u64)count * N) values[at] = channel_value(llr[at]);
}
